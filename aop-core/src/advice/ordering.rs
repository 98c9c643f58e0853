//! Puts aspects in one order that depends on neither linking nor registration.

use super::AspectDefinition;

/// Whether either aspect has said where it runs with respect to the other.
pub(crate) fn is_settled(one: &AspectDefinition, other: &AspectDefinition) -> bool {
    claims_outside(one, other) || claims_outside(other, one)
}

fn claims_outside(outer: &AspectDefinition, inner: &AspectDefinition) -> bool {
    inner.type_info.is_some_and(|inner| outer.outside.contains(&inner))
        || outer.type_info.is_some_and(|outer| inner.inside.contains(&outer))
}

/// Sorts `aspects`, outermost first, and drops repeats. Claims that cannot all hold are added to
/// `faults`.
pub(crate) fn sort(
    mut aspects: Vec<AspectDefinition>,
    faults: &mut Vec<String>,
) -> Vec<AspectDefinition> {
    aspects.sort_by_cached_key(|aspect| {
        let first = aspect.advisors.first().and_then(|advisor| advisor.pointcut.as_ref().ok());
        let pointcut = first.map(ToString::to_string);
        (aspect.order.is_none(), aspect.order, aspect.name.clone(), aspect.source, pointcut)
    });
    let mut unique: Vec<AspectDefinition> = Vec::new();
    for aspect in aspects {
        let is_repeat = |known: &AspectDefinition| {
            known.identity == aspect.identity && known.type_info == aspect.type_info
        };
        if !unique.iter().any(is_repeat) {
            unique.push(aspect);
        }
    }

    let mut walk = Walk { aspects: &unique, path: Vec::new(), placed: Vec::new(), faults };
    (0..unique.len()).for_each(|index| walk.place(index));
    walk.placed.iter().map(|&index| unique[index].clone()).collect()
}

struct Walk<'a> {
    aspects: &'a [AspectDefinition],
    /// The aspects that wait for their claimed outer ones to be placed, innermost first.
    path: Vec<usize>,
    placed: Vec<usize>,
    faults: &'a mut Vec<String>,
}

impl Walk<'_> {
    fn place(&mut self, index: usize) {
        if self.placed.contains(&index) {
            return;
        }
        if let Some(start) = self.path.iter().position(|&waiting| waiting == index) {
            let circle = self.describe(start, index);
            return self.faults.push(format!(
                "the aspects' claims about their order form a cycle:\n{circle}\n  \
                 help: remove one `outside` or `inside`"
            ));
        }
        let order = self.aspects[index].order;
        let contradicted = |&inner: &usize| {
            self.aspects[inner].order.zip(order).is_some_and(|(inner, outer)| inner < outer)
        };
        if let Some(start) = self.path.iter().position(contradicted) {
            let claims = self.describe(start, index);
            self.faults.push(format!(
                "the aspects' claims about their order contradict their `order` values, of which \
                 the lower is outside:\n{claims}\n  help: remove an `order`, an `outside` or an `inside`"
            ));
        }
        self.path.push(index);
        for outer in 0..self.aspects.len() {
            if claims_outside(&self.aspects[outer], &self.aspects[index]) {
                self.place(outer);
            }
        }
        self.path.pop();
        self.placed.push(index);
    }

    fn describe(&self, start: usize, last: usize) -> String {
        let line = |&index: &usize| {
            let aspect = &self.aspects[index];
            let order = aspect.order.map(|order| format!("order {order}, ")).unwrap_or_default();
            format!("`{}` ({order}{})", aspect.name, aspect.source)
        };
        let lines: Vec<_> = self.path[start..].iter().chain([&last]).map(line).collect();
        format!("  {}", lines.join("\n  runs inside "))
    }
}
