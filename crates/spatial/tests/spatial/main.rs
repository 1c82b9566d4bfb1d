#![allow(clippy::unwrap_used)]

mod cameras;
mod measuring;
mod models;
mod picking;
mod staging;
mod volumes;
