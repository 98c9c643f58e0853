//! The shape of rustls's `ServerCertVerifier`: slices of types with lifetimes.

use std::fmt::Debug;

use aop_core::prelude::*;

use crate::support::Calls;

struct Seal<'a>(&'a [u8]);

#[advisable]
trait Notary: Debug + Send + Sync {
    fn check(
        &self,
        leaf: &Seal<'_>,
        chain: &[Seal<'_>],
        proof: &[u8],
        now: u64,
    ) -> Result<usize, String>;

    fn hints(&self) -> Option<&[String]> {
        None
    }
}

#[derive(Debug)]
struct Lenient;

impl Notary for Lenient {
    fn check(
        &self,
        leaf: &Seal<'_>,
        chain: &[Seal<'_>],
        _: &[u8],
        _: u64,
    ) -> Result<usize, String> {
        Ok(leaf.0.len() + chain.len())
    }
}

#[test]
fn a_verifier_is_advised() {
    let calls = Calls::new();
    let notary = calls.watch(Lenient).build::<dyn Notary>().unwrap();
    assert_eq!(notary.check(&Seal(b"ab"), &[Seal(b"c")], b"", 0), Ok(3));
    assert_eq!(notary.hints(), None);
    assert_eq!(calls.names(), ["check", "hints"]);
}
