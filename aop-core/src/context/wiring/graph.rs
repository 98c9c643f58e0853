//! Walks over the dependency graph. None recurses, so depth is no limit.

use std::collections::{HashMap, VecDeque};

use crate::context::{BeanId, Definitions};

pub(in crate::context) struct Graph {
    /// Where each bean's edges start in `targets`, and at last where they all end.
    starts: Vec<usize>,
    targets: Vec<BeanId>,
}

impl Graph {
    pub fn new<I: Iterator<Item = BeanId>>(count: usize, edges: impl Fn(BeanId) -> I) -> Self {
        let mut graph = Self { starts: vec![0], targets: Vec::new() };
        for id in (0..count).map(BeanId) {
            graph.targets.extend(edges(id));
            graph.starts.push(graph.targets.len());
        }
        graph
    }

    /// Edges lead from each bean to those that must be built before it.
    pub fn of_prerequisites(definitions: &Definitions) -> Self {
        Self::new(definitions.id_count(), |id| definitions.links(id).prerequisites())
    }

    fn ids(&self) -> impl Iterator<Item = BeanId> + use<> {
        (0..self.starts.len() - 1).map(BeanId)
    }

    pub fn edges(&self, id: BeanId) -> &[BeanId] {
        &self.targets[self.starts[id.0]..self.starts[id.0 + 1]]
    }

    pub fn reversed(&self) -> Self {
        let mut sources = vec![Vec::new(); self.starts.len() - 1];
        for id in self.ids() {
            self.edges(id).iter().for_each(|target| sources[target.0].push(id));
        }
        Self::new(sources.len(), |id| sources[id.0].iter().copied())
    }

    /// Everything that `roots` lead to, themselves included, each after what it leads to.
    pub fn post_order(&self, roots: impl IntoIterator<Item = BeanId>) -> Vec<BeanId> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.starts.len()];
        roots.into_iter().for_each(|root| self.walk(root, &mut seen, |id| order.push(id)));
        order
    }

    /// For each bean, whether `roots` lead to it.
    pub fn reach(&self, roots: impl IntoIterator<Item = BeanId>) -> Vec<bool> {
        let mut seen = vec![false; self.starts.len()];
        roots.into_iter().for_each(|root| self.walk(root, &mut seen, |_| {}));
        seen
    }

    fn walk(&self, root: BeanId, seen: &mut [bool], mut leave: impl FnMut(BeanId)) {
        if std::mem::replace(&mut seen[root.0], true) {
            return;
        }
        if self.edges(root).iter().all(|next| seen[next.0]) {
            return leave(root);
        }
        let mut path = vec![(root, self.edges(root).iter())];
        while let Some((id, edges)) = path.last_mut() {
            match edges.find(|next| !seen[next.0]) {
                Some(&next) => {
                    seen[next.0] = true;
                    path.push((next, self.edges(next).iter()));
                }
                None => {
                    leave(*id);
                    path.pop();
                }
            }
        }
    }

    /// For each bean, one bean that stands for all those on a cycle with it (Kosaraju).
    pub fn groups(&self) -> Vec<BeanId> {
        let reversed = self.reversed();
        let mut groups: Vec<_> = self.ids().collect();
        let mut seen = vec![false; groups.len()];
        for root in self.post_order(self.ids()).into_iter().rev() {
            reversed.walk(root, &mut seen, |id| groups[id.0] = root);
        }
        groups
    }

    /// The shortest way from `start` back to itself within its group, with `start` first.
    pub fn cycle_through(&self, start: BeanId, groups: &[BeanId]) -> Option<Vec<BeanId>> {
        let (mut came_from, mut pending) = (HashMap::new(), VecDeque::new());
        let mut current = start;
        while !self.edges(current).contains(&start) {
            for &next in self.edges(current) {
                if groups[next.0] == groups[start.0] && !came_from.contains_key(&next) {
                    came_from.insert(next, current);
                    pending.push_back(next);
                }
            }
            current = pending.pop_front()?;
        }
        let mut path: Vec<_> =
            std::iter::successors(Some(current), |id| came_from.get(id).copied()).collect();
        path.reverse();
        Some(path)
    }
}
