//! What was woven and why: as text, JSON or a picture, and as something to assert on.

mod diagram;
mod model;
mod text;
mod warning;

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::advice::chain::Identity;
use crate::meta::TypeInfo;
use crate::proxy::weaver::{Weaver, WovenBean};
use crate::proxy::{Advisable, Pointer, ProxyFactory};
use model::{AspectRow, BeanRow};
pub use warning::{Warning, WarningKind};

/// Every bean's methods with their advice in run order, and the warnings.
///
/// It comes from [`ApplicationContext::explain`](crate::ApplicationContext::explain) or
/// [`ProxyFactory::explain`], prints as text, and is `Serialize`.
#[derive(Clone, Serialize)]
pub struct Report {
    aspects: Vec<AspectRow>,
    beans: Vec<BeanRow>,
    warnings: Vec<Warning>,
    #[serde(skip)]
    weaver: Arc<Weaver>,
}

/// What a report is told of one bean.
pub(crate) struct BeanEntry {
    pub name: String,
    pub type_info: TypeInfo,
    pub dependencies: Vec<String>,
    /// The aspect that it is, if it is one.
    pub aspect: Option<Identity>,
    pub woven: Option<Arc<WovenBean>>,
}

impl Report {
    pub(crate) fn new(
        weaver: Arc<Weaver>,
        mut entries: Vec<BeanEntry>,
        others: Vec<Warning>,
    ) -> Self {
        entries.sort_by(|one, other| one.name.cmp(&other.name));
        let woven: Vec<_> = entries.iter().filter_map(|entry| entry.woven.as_deref()).collect();
        let mut warnings = warning::about(&weaver, &woven);
        warnings.extend(others);
        let aspects =
            weaver.aspects.iter().map(|it| AspectRow::new(&it.definition, &entries)).collect();
        let beans = entries.into_iter().map(|entry| BeanRow::new(entry, &weaver)).collect();
        Self { aspects, beans, warnings, weaver }
    }

    /// The names of the advice on a method, in run order: `Audience::take_seats`. An around
    /// advice is listed where it starts.
    ///
    /// `None` if the bean has no such method of an advisable trait.
    pub fn advice_on(&self, bean: &str, method: &str) -> Option<Vec<&str>> {
        let methods = &self.beans.iter().find(|it| it.name == bean)?.methods;
        let method = methods.iter().find(|it| it.name == method)?;
        Some(method.advice.iter().map(|advice| advice.name.as_str()).collect())
    }

    /// Why `advice` does not run on `bean.method`, or `None` if it does.
    ///
    /// Name the advice as `Aspect::method`, by its method alone, or by an advisor's name.
    pub fn why_not(&self, advice: &str, bean: &str, method: &str) -> Option<String> {
        let is_named = |name: &str| {
            name == advice || name.rsplit_once("::").is_some_and(|(_, last)| last == advice)
        };
        let candidates: Vec<_> =
            self.weaver.candidates().filter(|it| is_named(&it.origin.name)).collect();
        if candidates.is_empty() {
            let known = self.weaver.candidates().map(|it| it.origin.name.as_str());
            return Some(format!(
                "there is no advice `{advice}`; is its aspect scanned or registered? {}",
                known_ones(known)
            ));
        }
        let Some(row) = self.beans.iter().find(|it| it.name == bean) else {
            let known = known_ones(self.beans.iter().map(|it| it.name.as_str()));
            return Some(format!("there is no bean `{bean}`. {known}"));
        };
        let Some(woven) = &row.woven else {
            return Some(format!(
                "`{bean}` is an aspect, an advisor or a post-processor, and those are never advised"
            ));
        };
        let sites: Vec<_> =
            woven.sites.iter().filter(|site| site.method_name() == method).collect();
        if sites.is_empty() {
            let known = known_ones(woven.sites.iter().map(|site| site.method_name()));
            return Some(format!(
                "`{bean}` has no method `{method}` of an `#[advisable]` trait that it is offered \
                 as. {known}"
            ));
        }
        let mut links =
            sites.iter().filter_map(|site| woven.chain_at(site)).flat_map(|chain| chain.links());
        if links.any(|link| is_named(&link.origin.name)) {
            return None;
        }
        let reasons = candidates.iter().map(|candidate| {
            candidate.why_not(sites[0]).unwrap_or_else(|| {
                format!(
                    "`{}` depends on `{bean}`, and an aspect never advises what it depends on",
                    candidate.origin.aspect
                )
            })
        });
        Some(reasons.collect::<Vec<_>>().join("; "))
    }

    /// What may surprise: order ties, self-calls that bypass advice, and more.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One line for each advised method, without source locations, for a test to pin:
    /// `woodstock.perform: around Audience::time, before Audience::take_seats`.
    pub fn outline(&self) -> String {
        fmt::from_fn(|f| text::outline(self, f)).to_string()
    }

    /// The report as JSON.
    pub fn to_json(&self) -> String {
        format!("{:#}", serde_json::json!(self))
    }

    /// Beans, dependencies and aspects as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        fmt::from_fn(|f| diagram::Diagram::of(self).mermaid(f)).to_string()
    }

    /// Beans, dependencies and aspects in Graphviz's DOT language.
    pub fn to_graphviz(&self) -> String {
        fmt::from_fn(|f| diagram::Diagram::of(self).graphviz(f)).to_string()
    }
}

fn known_ones<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MOST: usize = 20;
    let names: Vec<_> = names.take(MOST + 1).collect();
    match names.len() {
        0 => "There are none.".to_owned(),
        1..=MOST => format!("There are: `{}`.", names.join("`, `")),
        _ => format!("There are: `{}`, and more.", names[..MOST].join("`, `")),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::full(self, f)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::full(self, f)
    }
}

impl<P: Pointer> ProxyFactory<P> {
    /// What a build as `I` would weave, and why. Faults are left for the build to report.
    pub fn explain<I: ?Sized + Advisable>(&self) -> Report {
        let plan = self.plan_as::<I>();
        let entry = BeanEntry {
            name: plan.woven.bean.name.clone(),
            type_info: plan.woven.bean.target.type_info,
            dependencies: Vec::new(),
            aspect: None,
            woven: Some(Arc::new(plan.woven)),
        };
        Report::new(Arc::new(plan.weaver), vec![entry], Vec::new())
    }
}
