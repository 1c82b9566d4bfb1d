//! The tests of `hazmark-vault`.
