"""EN 1998-1 in ductility classes L and M. It extends ``ec2-2004``, and is not a code of its own."""
