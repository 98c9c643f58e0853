//! Resolves every dependency and checks the result, before anything is built.

pub(super) mod candidates;
pub(super) mod checks;
pub(super) mod graph;
pub(super) mod report;

use self::candidates::Candidates;
use self::report::Reporter;
use super::inject::{Count, Need, Shape};
use super::registry::Links;
use super::{BeanDefinition, BeanId, Definitions, Dependency, Fault};

/// Something that one bean asks for and cannot have.
enum Problem<'a> {
    Missing(&'a Need),
    Ambiguous(&'a Need, candidates::Tie),
    Other(Fault),
}

/// Fills in the links of every definition, and marks those that have a fault as broken.
pub(super) fn resolve(definitions: &mut Definitions) -> Vec<Fault> {
    definitions.seal();
    let mut candidates = Candidates::new(definitions);
    let (mut resolved, mut problems) = (Vec::new(), Vec::new());
    for definition in definitions.iter() {
        let (links, own) = link(definition, definitions, &mut candidates);
        resolved.push((definition.id, links));
        problems.extend(own.into_iter().map(|problem| (definition, problem)));
    }
    let mut faults = Vec::new();
    if !problems.is_empty() {
        let reporter = Reporter::new(definitions, &resolved);
        faults.extend(problems.into_iter().map(|(bean, problem)| reporter.explain(bean, problem)));
    }
    for (id, mut links) in resolved {
        links.after.append(&mut definitions.links_mut(id).after);
        *definitions.links_mut(id) = links;
    }
    faults
}

fn link<'a>(
    bean: &'a BeanDefinition,
    definitions: &'a Definitions,
    candidates: &mut Candidates<'a>,
) -> (Links, Vec<Problem<'a>>) {
    let (mut links, mut problems) = (Links::default(), Vec::new());
    for (index, need) in bean.plan.needs.iter().enumerate() {
        match need.shape {
            Shape::Beans(wanted, count, access) => {
                let pool = candidates.pool(wanted, &need.qualifiers);
                let by_name = definitions.named(need.label).map(BeanDefinition::id);
                let chosen: Vec<BeanId> = match (count, pool.pick(Some(bean.id), by_name)) {
                    (Count::All, _) => pool.in_order(Some(bean.id), definitions),
                    (_, Ok(Some(one))) => vec![one],
                    (Count::Optional, Ok(None)) => Vec::new(),
                    // A bean is its own candidate only as a last resort.
                    (_, Ok(None)) if !pool.is_empty() => vec![bean.id],
                    (_, Ok(None)) => {
                        problems.push(Problem::Missing(need));
                        continue;
                    }
                    (_, Err(tie)) => {
                        problems.push(Problem::Ambiguous(need, tie));
                        continue;
                    }
                };
                let Need { label, source, .. } = *need;
                links.dependencies.reserve_exact(chosen.len());
                links.dependencies.extend(chosen.into_iter().map(|bean| Dependency {
                    bean,
                    wanted,
                    access,
                    need: index,
                    label,
                    source,
                    circular: false,
                }));
            }
            Shape::This(wanted) if bean.types().all(|own| own != wanted) => {
                problems.push(Problem::Other(report::not_this(bean, need, wanted)));
            }
            Shape::This(_) | Shape::Given => {}
        }
    }
    for setting in &bean.plan.settings {
        if let Err(error) = (setting.check)(definitions.environment()) {
            let headline = format!("bean `{}` has no value for `{}`", bean.name, setting.label);
            problems.push(Problem::Other(Fault::from(error).under(headline).at(setting.source)));
        }
    }
    for name in &bean.depends_on {
        match definitions.named(name) {
            Some(first) if first.is_singleton() => links.after.push(first.id),
            found => {
                problems.push(Problem::Other(report::bad_depends_on(
                    bean,
                    name,
                    found,
                    definitions,
                )));
            }
        }
    }
    links.broken = !problems.is_empty();
    (links, problems)
}
