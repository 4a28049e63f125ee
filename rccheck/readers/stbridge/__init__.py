"""Reader of the RC columns, posts, girders and beams in ST-Bridge 1.x and 2.x building models."""
