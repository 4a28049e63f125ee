"""The ``Reader`` of YAML, which is the fallback when no other format matches."""

from rccheck.readers.reader import Reader
from rccheck.readers.yaml.members import read_yaml

READER = Reader(can_read=lambda source: True, read=read_yaml)
