//! The tests of `hazmark-exchange`.
