//! Lists with `..` in them: parameters, generic arguments and the segments of a path.

use super::distance;

/// A pattern over a list, kept as the runs of items between its gaps.
pub(super) struct Sequence<T> {
    head: Vec<T>,
    /// The run after each gap. Only the last may be empty.
    runs: Vec<Vec<T>>,
}

/// Collects items, with `None` for a gap.
impl<T> FromIterator<Option<T>> for Sequence<T> {
    fn from_iter<I: IntoIterator<Item = Option<T>>>(items: I) -> Self {
        let mut sequence = Self { head: Vec::new(), runs: Vec::new() };
        for item in items {
            match item {
                Some(item) => sequence.runs.last_mut().unwrap_or(&mut sequence.head).push(item),
                None if sequence.runs.last().is_some_and(Vec::is_empty) => {}
                None => sequence.runs.push(Vec::new()),
            }
        }
        sequence
    }
}

impl<T> Sequence<T> {
    pub fn items(&self) -> impl Iterator<Item = &T> {
        self.head.iter().chain(self.runs.iter().flatten())
    }

    /// The item that must match the list's last value, if there is one.
    pub fn last(&self) -> Option<&T> {
        self.runs.last().unwrap_or(&self.head).last()
    }

    pub fn gaps(&self) -> usize {
        self.runs.len()
    }

    /// Whether a list of this length can match.
    pub fn fits_length(&self, length: usize) -> bool {
        let count = self.items().count();
        if self.runs.is_empty() { length == count } else { length >= count }
    }

    pub fn is_any(&self) -> bool {
        !self.runs.is_empty() && self.items().next().is_none()
    }

    /// For a list that does not match: how far its values are from the items, in any order.
    pub fn distance<V>(&self, values: &[V], between: impl Fn(&T, &V) -> f32) -> f32 {
        let count = self.items().count();
        let nearest = |item| distance::least(values.iter().map(|value| between(item, value)));
        let of_items = self.items().map(nearest).sum::<f32>() / count.max(1) as f32;
        let of_length = if self.fits_length(values.len()) { 0.0 } else { distance::PLAIN };
        distance::NEAR + distance::PLAIN * (of_items + of_length).min(distance::FAR)
    }

    pub fn matches<V>(&self, values: &[V], fits: impl Fn(&T, &V) -> bool) -> bool {
        self.align(values, fits, |_, _| {})
    }

    /// Matches, and tells `place` the index at which each item lies.
    ///
    /// A run between two gaps takes the first place that fits. That leaves the most room for the
    /// rest, so no item is tried twice on one value.
    pub fn align<V>(
        &self,
        values: &[V],
        fits: impl Fn(&T, &V) -> bool,
        mut place: impl FnMut(&T, usize),
    ) -> bool {
        let mut lay = |run: &[T], at: usize| {
            let lies_here = run.iter().zip(&values[at..]).all(|(item, value)| fits(item, value));
            if lies_here {
                run.iter().zip(at..).for_each(|(item, index)| place(item, index));
            }
            lies_here
        };
        let Some((tail, middle)) = self.runs.split_last() else {
            return values.len() == self.head.len() && lay(&self.head, 0);
        };
        if values.len() < self.head.len() + tail.len() {
            return false;
        }
        let (mut start, end) = (self.head.len(), values.len() - tail.len());
        if !lay(tail, end) || !lay(&self.head, 0) {
            return false;
        }
        middle.iter().all(|run| {
            let mut places = start..(end + 1).saturating_sub(run.len());
            places.find(|&at| lay(run, at)).map(|at| start = at + run.len()).is_some()
        })
    }
}
