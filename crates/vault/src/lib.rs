//! The team store.
