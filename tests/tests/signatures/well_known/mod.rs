//! Traits with the shapes of those in well-known crates, with stand-in types. Two more need
//! `unsafe`, and are among the compile tests.

mod accessor;
mod blob_store;
mod buffered_reader;
mod callsite;
mod colour_writer;
mod decrypter;
mod downcast;
mod erased_route;
mod fused_future;
mod logger;
mod middleware;
mod predicate;
mod recorder;
mod service;
mod strategy;
mod value_parser;
mod verifier;
mod visitor;
