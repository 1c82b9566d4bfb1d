//! The tests of `hazmark-tasks`.

#![allow(clippy::unwrap_used)]

mod marked_models;
