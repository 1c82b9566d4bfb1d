//! The tests of `hazmark-documents`.
