//! Matches and carries over models whose edits are known by construction.
#![allow(clippy::unwrap_used)]

mod carrying;
mod copies;
mod faces;
mod parts;
mod plates;
