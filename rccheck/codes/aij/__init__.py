"""The AIJ standard for reinforced concrete (2018), with Japan's Enforcement Order and its notifications."""

NAMES = ("aij-2018", "aij")
