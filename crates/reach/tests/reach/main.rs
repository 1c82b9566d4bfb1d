//! The tests of `hazmark-reach`.
