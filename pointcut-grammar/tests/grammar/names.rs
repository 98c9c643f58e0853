use pointcut_grammar::{NamePattern, nearest};

/// Tries every split: slow, and plainly right.
fn fits(pattern: &[char], name: &[char]) -> bool {
    match pattern.split_first() {
        None => name.is_empty(),
        Some(('*', rest)) => (0..=name.len()).any(|taken| fits(rest, &name[taken..])),
        Some((first, rest)) => name.first() == Some(first) && fits(rest, &name[1..]),
    }
}

#[test]
fn wildcards_agree_with_a_backtracking_matcher() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = |letters: &[char]| -> Vec<char> {
        (0..random.usize(..7)).map(|_| letters[random.usize(..letters.len())]).collect()
    };
    for _ in 0..20_000 {
        let (pattern, name) = (word(&['a', 'é', '*']), word(&['a', 'é']));
        let found =
            NamePattern::new(&String::from_iter(&pattern)).matches(&String::from_iter(&name));
        assert_eq!(found, fits(&pattern, &name), "{pattern:?} on {name:?}");
    }
}

#[test]
fn many_wildcards_do_not_backtrack() {
    let pattern = NamePattern::new(&format!("{}*b*", "*a".repeat(200)));
    assert!(!pattern.matches(&"a".repeat(10_000)));
    assert!(pattern.matches(&format!("{}b", "a".repeat(10_000))));
}

#[test]
fn only_a_close_name_is_suggested() {
    assert_eq!(nearest("perfromance", ["stage", "performance"]), Some("performance"));
    assert_eq!(nearest("STAGE", ["stage", "performance"]), Some("stage"));
    assert_eq!(nearest("audience", ["stage", "performance"]), None);
    assert_eq!(nearest("a", ["b"]), None);
}
