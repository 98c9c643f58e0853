//! Default bean names.

/// The default name for a type or function, and Spring's spelling of it where that differs.
pub(super) fn default_names(identifier: &str) -> (String, Option<String>) {
    let (name, spring) = (snake_case(identifier), spring_case(identifier));
    let alias = (spring != name && !spring.is_empty()).then_some(spring);
    (name, alias)
}

fn snake_case(identifier: &str) -> String {
    let letters: Vec<char> = identifier.chars().collect();
    let mut name = String::new();
    for (at, letter) in letters.iter().enumerate() {
        if at > 0 && letter.is_uppercase() && letters[at - 1] != '_' {
            let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if !letters[at - 1].is_uppercase() || ends_acronym {
                name.push('_');
            }
        }
        name.extend(letter.to_lowercase());
    }
    name
}

fn spring_case(identifier: &str) -> String {
    // JavaBeans leaves a name alone if it starts with an acronym.
    if identifier.chars().take(2).filter(|letter| letter.is_uppercase()).count() == 2 {
        return identifier.to_owned();
    }
    let mut name = String::new();
    for word in identifier.split('_') {
        let mut letters = word.chars();
        match letters.next() {
            Some(first) if name.is_empty() => name.extend(first.to_lowercase()),
            Some(first) => name.extend(first.to_uppercase()),
            None => {}
        }
        name.extend(letters);
    }
    name
}

#[cfg(test)]
mod tests {
    use super::default_names;

    #[test]
    fn names_are_snake_case_with_springs_spelling_as_the_alias() {
        for (identifier, name, alias) in [
            ("SgtPeppers", "sgt_peppers", Some("sgtPeppers")),
            ("sgt_peppers", "sgt_peppers", Some("sgtPeppers")),
            ("CDPlayer", "cd_player", Some("CDPlayer")),
            ("Mp3Player", "mp3_player", Some("mp3Player")),
            ("PlainHTTP", "plain_http", Some("plainHTTP")),
            ("Éclair", "éclair", None),
            ("A", "a", None),
        ] {
            assert_eq!(default_names(identifier), (name.into(), alias.map(String::from)));
        }
    }
}
