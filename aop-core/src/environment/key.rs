//! How keys are split, compared and spelled.

/// Splits `a.b[0].c` into `a`, `b`, `0`, `c`. Brackets keep their dots: `hosts[example.com]`.
pub(super) fn segments(key: &str) -> Vec<&str> {
    let mut segments = Vec::new();
    let mut rest = key;
    while !rest.is_empty() {
        let (segment, after) = match rest.strip_prefix('[') {
            Some(inner) => inner.split_once(']').unwrap_or((rest, "")),
            None => {
                let (segment, after) = rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len()));
                (segment, after.strip_prefix('.').unwrap_or(after))
            }
        };
        segments.extend(Some(segment.trim()).filter(|segment| !segment.is_empty()));
        rest = after;
    }
    segments
}

/// What all spellings of a segment have in common. A leading `-` stays, as `-1` is not `1`.
pub(super) fn canonical(segment: &str) -> String {
    segment
        .char_indices()
        .filter(|&(at, letter)| at == 0 || !matches!(letter, '-' | '_'))
        .flat_map(|(_, letter)| letter.to_lowercase())
        .collect()
}

/// The position that a segment stands for, if it is a number.
pub(super) fn index(segment: &str) -> Option<usize> {
    segment.parse().ok().filter(|_| segment.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Appends a segment to a key, in the form that [`segments`] reads back.
pub(super) fn join(parent: &str, segment: &str) -> String {
    if index(segment).is_some() || segment.contains('.') {
        format!("{parent}[{segment}]")
    } else if parent.is_empty() {
        segment.to_owned()
    } else {
        format!("{parent}.{segment}")
    }
}

/// `maxRedirects` and `max-redirects` as `max_redirects`.
pub(super) fn snake_case(key: &str) -> String {
    let mut snake = String::new();
    let mut previous = ' ';
    for letter in key.chars() {
        if letter.is_uppercase() && (previous.is_lowercase() || previous.is_numeric()) {
            snake.push('_');
        }
        if letter.is_alphanumeric() {
            snake.extend(letter.to_lowercase());
        } else if !snake.ends_with('_') {
            snake.push('_');
        }
        previous = letter;
    }
    snake.trim_matches('_').to_owned()
}

/// The environment variable that sets a key.
pub(super) fn variable(key: &str) -> String {
    snake_case(key).to_uppercase()
}
