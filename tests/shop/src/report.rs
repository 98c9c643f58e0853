//! A trait whose implementation is in a module above it.

use aop_core::prelude::*;

use crate::model::Money;

#[advisable]
pub trait Reporter: Send + Sync {
    fn render(&self, title: String, from: u64, to: u64, detailed: bool) -> String;
    fn get_total(&self) -> Money;
    fn set_title(&self, title: String);
}
