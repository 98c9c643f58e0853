//! What must hold of the whole graph, once post-processors have had their say.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::Graph;
use super::report;
use crate::context::definition::recipe::Make;
use crate::context::inject::Access;
use crate::context::runtime::Mode;
use crate::context::scope::Scopes;
use crate::context::{BeanDefinition, BeanId, Definitions, Dependency, Fault};

/// Runs every check, and marks the beans at fault as broken.
pub(in crate::context) fn run(
    definitions: &mut Definitions,
    scopes: &Scopes,
    graph: &Graph,
    mode: Mode,
) -> Vec<Fault> {
    mark_circular(definitions, graph);
    definitions.notes = early_beans(definitions, graph);
    let mut found = Vec::new();
    for bean in definitions.iter() {
        let own = unbuildable(bean, scopes).into_iter().chain(kept_prototypes(bean, definitions));
        found.extend(own.map(|fault| (bean.id, fault)));
    }
    found.extend(cycles(definitions, graph));
    found.extend(deep_prototypes(definitions, graph));
    found.extend(captives(definitions, scopes));
    if mode == Mode::Sync {
        found.extend(awaiting(definitions, graph));
    }
    found.iter().for_each(|(id, _)| definitions.links_mut(*id).broken = true);
    found.into_iter().map(|(_, fault)| fault).collect()
}

fn unbuildable(bean: &BeanDefinition, scopes: &Scopes) -> Option<Fault> {
    let BeanDefinition { name, scope, .. } = bean;
    let own = || bean.type_info.short_name();
    let (problem, help) = if let Make::Impossible(why) = &bean.make {
        (
            format!("cannot be constructed by a scan, as {why}"),
            "register an instance with `.register(BeanDefinition::instance(..))`, which takes its \
             place, or exclude it from the scan"
                .to_owned(),
        )
    } else if !bean.is_singleton() && !bean.is_prototype() && scopes.get(scope).is_none() {
        (
            format!("has the unknown scope `{scope}`"),
            format!("use one of {}, or add it with `ContextBuilder::scope`", scopes.names()),
        )
    } else if !bean.is_singleton() && matches!(bean.make, Make::Ready(_)) {
        (
            format!("is one ready value, so it cannot have scope `{scope}`"),
            "use `BeanDefinition::factory`".to_owned(),
        )
    } else if !bean.is_singleton() && bean.is_post_processor() {
        (
            format!("is a post-processor, so it cannot have scope `{scope}`"),
            "remove the scope".into(),
        )
    } else if bean.type_info.name().starts_with("alloc::sync::Arc<") {
        (
            format!("is an `{}`, which would be injected inside a second `Arc`", own()),
            "use `BeanDefinition::shared` or `shared_factory`".to_owned(),
        )
    } else if bean.type_info.name().starts_with("core::result::Result<") {
        (
            format!("is a `{}`, not the value inside it", own()),
            "use `BeanDefinition::try_factory`; the error must convert into \
             `Box<dyn Error + Send + Sync>`"
                .to_owned(),
        )
    } else {
        return None;
    };
    Some(Fault::new(format!("bean `{name}` {problem}")).at(bean.source).help(help))
}

/// One cycle through each bean that is on any, unless one already reported passes through it.
fn cycles(definitions: &Definitions, graph: &Graph) -> Vec<(BeanId, Fault)> {
    const MOST_PER_GROUP: usize = 10;
    let groups = graph.groups();
    let mut shown = vec![false; groups.len()];
    let mut counts = vec![0; groups.len()];
    let mut found = Vec::new();
    for id in definitions.iter().map(BeanDefinition::id) {
        let count = &mut counts[groups[id.0].0];
        if !shown[id.0]
            && *count < MOST_PER_GROUP
            && let Some(path) = graph.cycle_through(id, &groups)
        {
            *count += 1;
            path.iter().for_each(|member| shown[member.0] = true);
            found.push((id, report::cycle(&path, definitions)));
        }
    }
    found
}

/// The context holds no prototype, so it cannot drop a chain of them link by link.
fn deep_prototypes(definitions: &Definitions, graph: &Graph) -> Option<(BeanId, Fault)> {
    const MAX_DEPTH: usize = 1000;
    let is_prototype = |id: &BeanId| definitions.at(*id).is_prototype();
    let order = graph.post_order(definitions.iter().map(BeanDefinition::id).filter(is_prototype));
    let mut depths = vec![0; definitions.id_count()];
    let id = order.into_iter().filter(is_prototype).find(|id| {
        depths[id.0] = 1 + graph.edges(*id).iter().map(|next| depths[next.0]).max().unwrap_or(0);
        depths[id.0] > MAX_DEPTH
    })?;
    let bean = definitions.at(id);
    let fault = Fault::new(format!(
        "bean `{}` starts a chain of more than {MAX_DEPTH} prototypes, which is the limit",
        bean.name
    ));
    Some((id, fault.at(bean.source).help("make some of them singletons")))
}

/// Finds each bean that would keep one of a scope that ends sooner, even by way of prototypes.
fn captives(definitions: &Definitions, scopes: &Scopes) -> Vec<(BeanId, Fault)> {
    let mut by_scope = BTreeMap::<&str, Vec<_>>::new();
    for bean in definitions.iter().filter(|bean| scopes.get(bean.scope()).is_some()) {
        by_scope.entry(bean.scope()).or_default().push((bean.id, bean));
    }
    if by_scope.is_empty() {
        return Vec::new();
    }
    let mut holders = vec![Vec::new(); definitions.id_count()];
    for holder in definitions.iter() {
        for held in definitions.dependencies(holder.id).filter(|it| it.access != Access::Provider) {
            holders[held.bean.0].push((holder, held));
        }
    }
    let mut found = Vec::new();
    for (scope, mut pending) in by_scope {
        let mut prototypes = BTreeSet::new();
        while let Some((id, scoped)) = pending.pop() {
            for &(holder, dependency) in &holders[id.0] {
                if holder.is_prototype() {
                    pending.extend(prototypes.insert(holder.id).then_some((holder.id, scoped)));
                } else if !scopes.may_hold(holder.scope(), scope) {
                    let fault = report::captive(holder, dependency, scoped, definitions);
                    found.push((holder.id, fault));
                }
            }
        }
    }
    found.sort_by_key(|(id, _)| *id);
    found
}

fn awaiting(definitions: &Definitions, graph: &Graph) -> Vec<(BeanId, Fault)> {
    let built = graph.reach(definitions.iter().filter(|it| it.is_eager()).map(|it| it.id));
    let awaits = |it: &BeanDefinition| it.awaits_to_build() || it.awaits_to_destroy();
    let beans = definitions.iter().filter(|bean| built[bean.id.0] && awaits(bean));
    beans.map(|bean| (bean.id, report::needs_async(bean, "refresh_async()"))).collect()
}

/// Marks each `Lazy` and `Provider` that must not keep its bean, lest the two keep each other.
fn mark_circular(definitions: &mut Definitions, prerequisites: &Graph) {
    let deferring = |id: &BeanId| definitions.dependencies(*id).any(Dependency::is_deferred);
    let holders: Vec<_> = definitions.iter().map(BeanDefinition::id).filter(deferring).collect();
    if holders.is_empty() {
        return;
    }
    let graph = Graph::new(definitions.id_count(), |id| {
        let keeps =
            |it: &&Dependency| it.access == Access::Lazy || definitions.at(it.bean).is_singleton();
        let kept = definitions.dependencies(id).filter(keeps).map(Dependency::bean);
        prerequisites.edges(id).iter().copied().chain(kept)
    });
    let groups = graph.groups();
    // A post-processor may wrap any bean in something that holds infrastructure.
    let infrastructure = definitions.iter().filter(|it| it.infrastructure).map(|it| it.id);
    let held_by_any = graph.reach(infrastructure);
    for id in holders {
        for dependency in &mut definitions.links_mut(id).dependencies {
            dependency.circular = dependency.is_deferred()
                && (held_by_any[id.0] || groups[id.0] == groups[dependency.bean.0]);
        }
    }
}

/// Nothing else keeps a prototype, so a `Lazy` that may not keep it could not give it twice.
fn kept_prototypes(bean: &BeanDefinition, definitions: &Definitions) -> Option<Fault> {
    let lazy = definitions.dependencies(bean.id).find(|it| {
        it.circular && it.access == Access::Lazy && definitions.at(it.bean).is_prototype()
    })?;
    let fault = Fault::new(format!(
        "`{}` of bean `{}` would keep the prototype `{}`, which may in turn keep it for ever",
        lazy.label,
        bean.name,
        definitions.at(lazy.bean).name
    ));
    Some(fault.at(lazy.source).help(format_args!("use `Provider<{}>`", lazy.wanted.short_name())))
}

fn early_beans(definitions: &Definitions, graph: &Graph) -> Vec<String> {
    let mut notes = Vec::new();
    for processor in definitions.iter().filter(|bean| bean.is_post_processor()) {
        let needed = graph.post_order([processor.id]).into_iter().map(|id| definitions.at(id));
        notes.extend(needed.filter(|bean| !bean.is_post_processor()).map(|bean| {
            format!(
                "bean `{}` is built for the post-processor `{}`, so no post-processor that is a \
                 bean sees it; inject it as `Lazy` to have it processed",
                bean.name, processor.name
            )
        }));
    }
    notes
}
