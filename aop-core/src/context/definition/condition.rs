//! What decides whether a definition counts.

use super::BeanDefinition;
use crate::context::runtime::guard;
use crate::context::{Definitions, Fault};
use crate::environment::{Environment, ProfileExpression};
use crate::meta::TypeInfo;

type Test = dyn Fn(&Environment, &Definitions) -> bool + Send + Sync;

pub(crate) enum Condition {
    Profile(String),
    Property {
        key: String,
        value: Option<String>,
    },
    Bean(BeanKey),
    Custom(Box<Test>),
    MissingBean(BeanKey),
    /// No other bean has this one's type or any of its traits.
    NoRival,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum BeanKey {
    Type(TypeInfo),
    Name(String),
}

impl BeanKey {
    pub fn find<'a>(&self, definitions: &'a Definitions) -> Option<&'a BeanDefinition> {
        match self {
            Self::Type(wanted) => definitions.of_type(*wanted).next(),
            Self::Name(name) => definitions.named(name),
        }
    }
}

impl Condition {
    /// When it is decided: each stage sees the beans that the earlier ones let in.
    pub fn stage(&self) -> u8 {
        match self {
            Self::Profile(_) | Self::Property { .. } => 0,
            Self::Bean(_) => 1,
            Self::Custom(_) => 2,
            Self::MissingBean(_) | Self::NoRival => 3,
        }
    }

    /// Why the condition does not hold for `subject`, or `None` if it does.
    pub fn objection(
        &self,
        subject: &BeanDefinition,
        definitions: &Definitions,
    ) -> Result<Option<String>, Fault> {
        let environment = definitions.environment();
        let yields_to = |rival: &BeanDefinition| format!("it yields to bean `{}`", rival.name);
        Ok(match self {
            Self::Profile(text) => (!environment.accepts(&text.parse::<ProfileExpression>()?))
                .then(|| {
                    let active = environment.active_profiles().join(", ");
                    format!("it needs profile `{text}` (active: {active})")
                }),
            // The value found is never quoted, as it may be a secret.
            Self::Property { key, value } => match (environment.get::<String>(key)?, value) {
                (None, _) => Some(format!("property `{key}` is not set")),
                (Some(found), None) => found
                    .trim()
                    .eq_ignore_ascii_case("false")
                    .then(|| format!("property `{key}` is false")),
                (Some(found), Some(value)) => (!found.trim().eq_ignore_ascii_case(value))
                    .then(|| format!("property `{key}` is not `{value}`")),
            },
            Self::Bean(key) => key.find(definitions).is_none().then(|| match key {
                BeanKey::Type(wanted) => format!("no bean is offered as `{}`", wanted.short_name()),
                BeanKey::Name(name) => format!("no bean is named `{name}`"),
            }),
            Self::Custom(test) => (!guard::catch(|| test(environment, definitions))?)
                .then(|| "its condition returned false".to_owned()),
            Self::MissingBean(key) => key.find(definitions).map(yields_to),
            Self::NoRival => {
                subject.types().find_map(|own| definitions.of_type(own).next()).map(yields_to)
            }
        })
    }
}
