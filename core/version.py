"""The program's version. A checkout that was never installed has no metadata to ask."""

VERSION = "1.0.0"
