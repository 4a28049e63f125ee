"""Units, diagnostics, messages, name normalization and calculation logging, shared by every layer."""
