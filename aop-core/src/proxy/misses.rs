//! Explains advice that matched nothing.

use std::fmt::Write;

use super::registry::advisable_objects;
use super::weaver::{Candidate, Weaver, WovenBean, wrong_result};
use crate::advice::aspect::Introduction;
use crate::meta::{MethodSite, Source, TypeInfo};
use crate::pointcut::Pointcut;

const NEAREST: usize = 3;

fn sites<'a>(beans: &[&'a WovenBean]) -> impl Iterator<Item = &'a MethodSite> {
    beans.iter().flat_map(|bean| &bean.sites).map(|site| &**site)
}

impl Weaver {
    /// Whether it is worth gathering the beans for [`unmatched`](Self::unmatched).
    pub(crate) fn may_have_unmatched(&self) -> bool {
        self.candidates().any(|it| !it.has_matched()) || self.introductions().next().is_some()
    }

    /// A fault for each advice and introduction that must match and that `beans` gave no match.
    pub(crate) fn unmatched(&self, beans: &[&WovenBean]) -> Vec<String> {
        let advice = self.candidates().filter(|it| !it.has_matched() && !it.advisor.is_optional);
        let introductions = self.introductions().map(|(it, _)| it);
        let introductions = introductions.filter(|it| !it.is_optional && !it.matches(sites(beans)));
        let advice = advice.map(|candidate| candidate.describe_no_match(beans));
        advice.chain(introductions.filter_map(|it| it.describe_no_match(beans))).collect()
    }
}

impl Candidate {
    /// Why this advice is not for `site`, or `None` if it is.
    pub(crate) fn why_not(&self, site: &MethodSite) -> Option<String> {
        let mismatch = self.pointcut.why_not(site).map(|mismatch| mismatch.to_string());
        mismatch.or_else(|| wrong_result(&*self.advice_at(site).ok()?, &site.method))
    }

    pub(crate) fn describe_no_match(&self, beans: &[&WovenBean]) -> String {
        // Where the pointcut holds and only the type of the result differs, those are nearest.
        let matching = sites(beans).filter(|site| self.pointcut.matches(site));
        let misses = matching.filter_map(|site| Some((site, self.why_not(site)?))).take(NEAREST);
        describe(&self.origin.name, self.origin.source, &self.pointcut, misses.collect(), beans)
    }
}

impl Introduction {
    pub(crate) fn matches<'a>(&self, mut sites: impl Iterator<Item = &'a MethodSite>) -> bool {
        self.pointcut.as_ref().is_ok_and(|pointcut| sites.any(|site| pointcut.matches(site)))
    }

    /// `None` if its pointcut is not valid, which is a fault of its own.
    pub(crate) fn describe_no_match(&self, beans: &[&WovenBean]) -> Option<String> {
        Some(describe(&self.name, self.source, self.pointcut.as_ref().ok()?, Vec::new(), beans))
    }
}

fn describe<'a>(
    name: &str,
    source: Source,
    pointcut: &Pointcut,
    mut misses: Vec<(&'a MethodSite, String)>,
    beans: &[&'a WovenBean],
) -> String {
    if misses.is_empty() {
        let nearest = pointcut.nearest_misses(sites(beans), NEAREST).into_iter();
        misses.extend(nearest.map(|(site, mismatch)| (site, mismatch.to_string())));
    }
    let mut text =
        format!("advice `{name}` matches no method\n  advice: {source}\n  pointcut: {pointcut}");
    if misses.is_empty() {
        text.push_str("\n  no bean has a method of an `#[advisable]` trait");
    } else {
        text.push_str("\n  nearest misses:");
    }
    for (site, reason) in misses {
        let _ = write!(text, "\n    {site}: {reason}");
    }
    let unadvisable = || {
        beans.iter().flat_map(|woven| {
            woven.bean.target.unadvisable().map(|offered| (&woven.bean.name, *offered))
        })
    };
    for (bean, offered) in unadvisable().take(NEAREST) {
        let offered = offered.short_name();
        let _ = write!(
            text,
            "\n  note: `{bean}` is offered as `{offered}`, which is not `#[advisable]`"
        );
    }
    let help = missing_mark(pointcut, unadvisable().map(|(_, offered)| offered), beans);
    let help = help.as_deref().unwrap_or("correct the pointcut");
    format!("{text}\n  help: {help}, or mark the advice `optional` if it may match nothing")
}

/// The cure, if the pointcut names a trait whose methods are out of every pointcut's reach.
fn missing_mark(
    pointcut: &Pointcut,
    mut unadvisable: impl Iterator<Item = TypeInfo>,
    beans: &[&WovenBean],
) -> Option<String> {
    let text = pointcut.to_string();
    let named = |object: TypeInfo| {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.find(|word| object.path().rsplit("::").next() == Some(word))
    };
    if let Some(name) = unadvisable.find_map(named) {
        return Some(format!("put `#[advisable]` on `trait {name}`"));
    }
    let offered: Vec<_> = sites(beans).filter_map(|site| named(site.trait_type())).collect();
    let name = advisable_objects().filter_map(named).filter(|it| !offered.contains(it)).min()?;
    Some(format!(
        "no bean is offered as `dyn {name}`: mark both a struct and its `impl {name}` with \
         `#[component]` and scan their module"
    ))
}
