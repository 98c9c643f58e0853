//! The pointcut language, on real beans.

mod algebra;
mod bindings;
mod conformance;
mod designators;
mod in_code;
mod library;
mod limits;
mod named;
mod types;
mod why_not;

use std::sync::LazyLock;

use aop_core::Pointcut;
use aop_core::meta::MethodSite;

static SHOP: LazyLock<Vec<MethodSite>> = LazyLock::new(|| shop::join_points().unwrap());

fn parse(text: &str) -> Pointcut {
    Pointcut::parse(text).unwrap()
}

/// The `bean.method` join points of the shop that a pointcut matches.
fn in_shop(pointcut: &Pointcut) -> String {
    let matching = SHOP.iter().filter(|site| pointcut.matches(site));
    matching.map(MethodSite::to_string).collect::<Vec<_>>().join(" ")
}
