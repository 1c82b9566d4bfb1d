#![allow(clippy::unwrap_used)]

mod fmeca;
mod labels;
mod projects;
mod readers;
mod reports;
mod tables;
mod templates;
mod writers;
