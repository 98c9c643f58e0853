//! What a pointcut matches, as one line.

use aop_core::Pointcut;
use aop_core::meta::MethodSite;

pub fn matched(pointcut: &Pointcut, sites: &[MethodSite]) -> String {
    let matching = sites.iter().filter(|site| pointcut.matches(site));
    matching.map(MethodSite::to_string).collect::<Vec<_>>().join(" ")
}
