"""The `Chart` data model and its renderers. Import `image` and `canvas` lazily: they load matplotlib."""
