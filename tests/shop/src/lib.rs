//! The application of `tests/conformance/model.json`: something for pointcuts to match.
//!
//! Only its paths, signatures and annotations matter, so the methods return fixed values.
#![allow(missing_docs)]

pub mod customer;
pub mod error;
pub mod layers;
pub mod marks;
pub mod model;
pub mod order;
pub mod payment;
pub mod report;
pub mod store;
mod tour;

use aop_core::prelude::*;

use marks::Timed;
use model::Money;
pub use tour::{intercepted_by, join_points, join_points_under};

#[advisable]
pub trait Health: Send + Sync {
    fn ping(&self) -> bool;
}

#[component(name = "reporter")]
pub struct PlainReporter;

#[component]
impl report::Reporter for PlainReporter {
    #[annotate(Timed)]
    fn render(&self, title: String, _from: u64, _to: u64, _detailed: bool) -> String {
        title
    }

    fn get_total(&self) -> Money {
        Money
    }

    fn set_title(&self, _title: String) {}
}
