"""The third-party notices of the `hazmark` binary."""
