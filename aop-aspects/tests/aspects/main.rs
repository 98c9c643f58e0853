//! The ready-made aspects, through their public API.

mod cache;
mod limits;
mod metered;
mod retry;
mod secured;
mod support;
mod traced;
mod transactional;
mod weaving;
