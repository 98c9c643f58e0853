//! Other attributes on an advisable trait and its methods.

use aop_core::prelude::*;

use crate::support::Calls;

#[derive(Debug, PartialEq)]
struct Level(u8);

/// Documented.
#[advisable]
#[must_use]
#[allow(non_camel_case_types)]
trait gated {
    #[cfg(false)]
    type Absent;
    #[cfg(true)]
    type Present;

    #[cfg(false)]
    fn twin(&self, absent: Absent) -> Absent;

    /// Documented too.
    #[cfg(true)]
    #[must_use]
    #[inline]
    fn twin(&self) -> u8 {
        1
    }

    fn partial(&self, #[cfg(false)] absent: Absent, #[cfg(true)] kept: u8, last: String) -> String {
        format!("{kept}{last}")
    }

    #[cfg_attr(true, deprecated, annotate(Level(1)))]
    #[cfg_attr(false, annotate(Absent))]
    fn old(
        &self,
        #[cfg_attr(true, sensitive)] pin: u8,
        #[cfg_attr(false, sensitive)] id: u8,
    ) -> u8 {
        pin + id
    }

    #[cfg_attr(true, cfg(false))]
    fn vanished(&self, absent: Absent);

    #[expect(non_snake_case)]
    fn Loud(&self, #[allow(unused_variables)] unused: u8) -> u8 {
        3
    }
}

impl gated for () {
    type Present = u8;
}

fn proxy() -> (Box<dyn gated<Present = u8>>, Calls) {
    let calls = Calls::new();
    (calls.watch(()).build_box().unwrap(), calls)
}

#[test]
fn cfg_removes_methods_and_parameters() {
    let (proxy, calls) = proxy();
    assert_eq!((proxy.twin(), &*proxy.partial(1, "x".to_owned())), (1, "1x"));
    assert_eq!(calls.printed(), ["twin()", "partial(kept: 1, last: \"x\")"]);
}

#[test]
fn lint_attributes_cover_the_proxy_too() {
    let (proxy, calls) = proxy();
    assert_eq!(proxy.Loud(0), 3);
    assert_eq!(calls.names(), ["Loud"]);
}

#[aspect]
struct Levels(Calls);

#[aspect]
impl Levels {
    #[cfg_attr(true, before("@annotation(level)"))]
    #[cfg_attr(false, after("@annotation(level)"))]
    fn note(&self, at: &JoinPoint<'_>, level: &Level) {
        let arguments: Vec<_> = at.arguments().map(|(_, value)| value).collect();
        self.0.push(format!("{level:?} {arguments:?}"));
    }
}

#[test]
#[expect(deprecated)]
fn cfg_attr_decides_on_annotations_and_secrets() {
    let calls = Calls::new();
    let factory = ProxyFactory::new(()).aspect(Levels(calls.clone()));
    assert_eq!(factory.build::<dyn gated<Present = u8>>().unwrap().old(1, 2), 3);
    assert_eq!(calls.printed(), ["Level(1) [<sensitive>, 2]"]);
}

#[advisable]
#[mockall::automock]
trait Vault {
    #[annotate(Level(2))]
    fn open(&self, #[sensitive] code: &str, tries: u8) -> bool;
}

#[test]
fn a_mock_can_be_proxied() {
    let (calls, mut mock) = (Calls::new(), MockVault::new());
    mock.expect_open().once().returning(|code, _| code == "1234");
    let factory = ProxyFactory::new(mock).aspect(Levels(calls.clone()));
    assert!(factory.build::<dyn Vault>().unwrap().open("1234", 1));
    assert_eq!(calls.printed(), ["Level(2) [<sensitive>, 1]"]);
}

#[advisable]
#[cfg_attr(test, mockall::automock)]
#[async_trait::async_trait]
#[annotate(Level(0))]
trait Safe: Send + Sync {
    #[annotate(Level(3))]
    async fn open(&self, #[sensitive] code: &str) -> bool;
}

#[test]
fn a_mock_of_an_async_trait_can_be_proxied() {
    let (calls, mut mock) = (Calls::new(), MockSafe::new());
    mock.expect_open().once().returning(|code| code == "1234");
    let factory = ProxyFactory::new(mock).aspect(Levels(calls.clone()));
    assert!(pollster::block_on(factory.build::<dyn Safe>().unwrap().open("1234")));
    assert_eq!(calls.printed(), ["Level(3) [<sensitive>]"]);
}
