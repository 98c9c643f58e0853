//! Finds how a type spells its fields when serde does not list them, as with `#[serde(flatten)]`
//! and `#[serde(tag = "…")]`.
//!
//! Such a type ignores a key that is not spelled its way, but it reports a field that it is given
//! twice, by name. So a probe offers each key twice in one [`Style`], and the error tells the
//! spelling. The real read then uses the spellings found, and leaves other keys as written.

use super::members::Named;
use crate::environment::key;

#[derive(Clone, Copy)]
pub(super) enum Style {
    Snake,
    Kebab,
    Camel,
}

impl Style {
    pub(super) const ALL: [Self; 3] = [Self::Snake, Self::Kebab, Self::Camel];

    fn spell(self, name: &str) -> String {
        let snake = key::snake_case(name);
        match self {
            Self::Snake => snake,
            Self::Kebab => snake.replace('_', "-"),
            Self::Camel => {
                let mut words = snake.split('_');
                let mut camel = words.next().unwrap_or_default().to_owned();
                for mut letters in words.map(str::chars) {
                    camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
                    camel.extend(letters);
                }
                camel
            }
        }
    }

    /// Respells the members that are not among `fields`, and returns a second copy of those.
    pub(super) fn probe<'a>(self, members: &mut Named<'a>, fields: &[&str]) -> Named<'a> {
        let unknown = members.iter_mut().filter(|(name, _)| !fields.contains(&name.as_str()));
        unknown
            .map(|member| {
                member.0 = self.spell(&member.0);
                member.clone()
            })
            .collect()
    }
}
