#![allow(clippy::unwrap_used)]

mod exports;
mod hidden_lines;
mod layout;
mod models;
mod pictures;
mod publications;
mod record;
mod signs;
