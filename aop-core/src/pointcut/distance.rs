//! How far a method is from matching, for ranking near misses. A test that holds is at 0, a typo
//! is near 0, and something else altogether is near 1.

/// The least that a failing test counts.
pub(super) const NEAR: f32 = 0.05;
/// For a failure that has no degrees: farther than a typo, nearer than an unrelated name.
pub(super) const PLAIN: f32 = 0.5;
pub(super) const FAR: f32 = 1.0;

/// Longer names are compared by their beginnings.
const MOST_COMPARED: usize = 200;

pub(super) fn least(distances: impl IntoIterator<Item = f32>) -> f32 {
    distances.into_iter().reduce(f32::min).unwrap_or(FAR)
}

/// For a `name` that does not match `pattern`: the share of the pattern that must be edited.
/// A `*` takes any run for free, and case and underscores are ignored, so that Java's
/// `findById` is nearest to `find_by_id`.
pub(super) fn of_name(pattern: &str, name: &str) -> f32 {
    let letters = |text: &str| -> Vec<char> {
        let letters = text.chars().filter(|&c| c != '_').flat_map(char::to_lowercase);
        letters.take(MOST_COMPARED).collect()
    };
    let (pattern, name) = (letters(pattern), letters(name));
    let length = pattern.iter().filter(|&&c| c != '*').count().max(1);
    NEAR + (edits(&pattern, &name) as f32 / length as f32).min(FAR)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edits(pattern: &[char], name: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=name.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for (i, &wanted) in pattern.iter().enumerate() {
        std::mem::swap(&mut two_above, &mut above);
        std::mem::swap(&mut above, &mut row);
        row[0] = above[0] + usize::from(wanted != '*');
        for (j, &found) in name.iter().enumerate() {
            let skipped = above[j + 1].min(row[j]);
            row[j + 1] = if wanted == '*' {
                skipped
            } else if i > 0 && j > 0 && wanted == name[j - 1] && pattern[i - 1] == found {
                (skipped.min(two_above[j - 1]) + 1).min(above[j] + usize::from(wanted != found))
            } else {
                (skipped + 1).min(above[j] + usize::from(wanted != found))
            };
        }
    }
    row[name.len()]
}
