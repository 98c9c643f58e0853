//! The ready-made aspects, through their public API.

mod transactional;
