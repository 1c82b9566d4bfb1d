//! The tests of `hazmark-tables`.
