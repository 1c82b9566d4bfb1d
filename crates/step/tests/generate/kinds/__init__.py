"""One module for each kind of trouble; each has a `cases()`."""
