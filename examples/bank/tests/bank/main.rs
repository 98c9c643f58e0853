//! The real binary, over loopback.
#![cfg(unix)]

mod api;
mod client;
mod explain;
mod lifecycle;
mod load;
mod process;
mod site;
