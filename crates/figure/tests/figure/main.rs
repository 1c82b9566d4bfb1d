#![allow(clippy::unwrap_used)]

mod layout;
mod models;
mod pictures;
mod record;
mod signs;
