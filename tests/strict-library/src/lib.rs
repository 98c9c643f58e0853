//! Uses every weaving macro under strict lints, with `aop-core` under another name.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, elided_lifetimes_in_paths)]
#![deny(missing_debug_implementations, unreachable_pub, unused_lifetimes, unused_results)]
#![deny(trivial_casts, clippy::pedantic, clippy::nursery, clippy::unwrap_used)]

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use async_trait::async_trait;
use weaving::prelude::*;

/// A supertrait for other crates to extend.
#[advisable]
pub trait Named {
    /// What it is called.
    fn name(&self) -> String;
}

/// A generic supertrait for other crates to extend.
#[advisable]
pub trait Catalogue<Key> {
    /// What it lists.
    type Entry;

    /// The entry under `key`.
    fn entry(&self, key: Key) -> Self::Entry;
}

/// An annotation.
#[derive(Debug)]
pub struct Counted;

/// Takes payments.
#[advisable]
#[async_trait]
pub trait Till: Send + Sync {
    /// Charges a card.
    #[annotate(Counted)]
    async fn pay(&self, #[sensitive] card: &str, amount: u32) -> Result<u32, String>;

    /// Words a receipt.
    #[allow(elided_lifetimes_in_paths)]
    fn receipt(&self, note: Cow<str>) -> String {
        note.into_owned()
    }
}

/// A [`Till`] that accepts any card.
#[annotate(Counted)]
#[derive(Debug)]
pub struct Basket;

#[advisable]
#[async_trait]
impl Till for Basket {
    #[annotate(Counted)]
    async fn pay(&self, _: &str, amount: u32) -> Result<u32, String> {
        Ok(amount)
    }
}

impl Named for Basket {
    fn name(&self) -> String {
        "basket".to_owned()
    }
}

/// Adds up payments.
#[aspect(order = 1)]
#[derive(Debug, Default)]
pub struct Counting {
    total: AtomicU32,
}

#[aspect]
impl Counting {
    /// The sum so far.
    pub fn total(&self) -> u32 {
        self.total.load(Ordering::Relaxed)
    }

    #[pointcut("@annotation(Counted) && args(_, amount)")]
    fn payment(amount: &u32) {}

    #[around("payment(amount)")]
    async fn add(&self, call: &mut AsyncInvocation<'_>, amount: &u32) -> Outcome {
        let _before = self.total.fetch_add(*amount, Ordering::Relaxed);
        call.proceed().await
    }

    #[before("payment(amount)")]
    async fn limit(&self, amount: &u32) -> Result<(), String> {
        if *amount > 100 { Err("too much".to_owned()) } else { Ok(()) }
    }

    #[after_throwing("payment(amount)", throwing = "error")]
    fn refund(&self, amount: &u32, error: &String) {
        let _before = self.total.fetch_sub(*amount, Ordering::Relaxed);
    }

    #[introduce("@annotation(Counted)")]
    fn named(&self) -> Arc<dyn Named + Send + Sync> {
        Arc::new(Basket)
    }
}
