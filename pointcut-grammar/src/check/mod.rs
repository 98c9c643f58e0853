//! What syntax alone cannot tell: whether bindings and references to named pointcuts are sound.

mod bindings;
mod expansion;

use crate::diagnose::{self, DESIGNATORS, nearest};
use crate::tree::unraw;
use crate::{Error, Reference};
use expansion::Expansion;

/// A pointcut that others may refer to by name.
#[derive(Clone, Copy, Debug)]
pub struct Named<'a> {
    name: &'a str,
    text: &'a str,
    parameters: &'a [&'a str],
}

impl<'a> Named<'a> {
    /// `parameters` are the names that `text` binds and that a reference passes on.
    pub fn new(name: &'a str, text: &'a str, parameters: &'a [&'a str]) -> Self {
        Self { name: unraw(name), text, parameters }
    }

    /// Finds the one of `named` that an unqualified `reference` in `text` means.
    ///
    /// # Errors
    /// If there is none, with a "did you mean" from `named` and the designators.
    pub fn find(named: &[Self], text: &str, reference: &Reference) -> Result<usize, Error> {
        let Reference { name, name_span, .. } = reference;
        if let Some(index) = named.iter().position(|named| named.name == name) {
            return Ok(index);
        }
        let names = named.iter().map(|named| named.name);
        let meant = nearest(name, names.clone());
        if meant.is_none()
            && let Some(error) = diagnose::unsupported(text, *name_span)
        {
            return Err(error);
        }
        let unknown = format!("no designator or named pointcut is called `{name}`");
        Err(match nearest(name, names.chain(DESIGNATORS)) {
            Some(meant) => {
                Error::new(text, *name_span, format!("{unknown}; did you mean `{meant}`?"))
            }
            None => Error::new(text, *name_span, unknown)
                .with_help("outside its own aspect, a named pointcut is `Aspect::name()`"),
        })
    }
}

/// Checks a pointcut of one aspect, whose named pointcuts are `named`.
///
/// The text must parse, keep to the limits, and bind each of `parameters` once, outside any `!`
/// or `||`. Each `name()` must be in `named`, get the right number of arguments and lead to no
/// cycle. `Other::name()` is taken on trust. So is a faulty text in `named`, which its own check
/// reports.
///
/// ```
/// use pointcut_grammar::{Named, check};
///
/// let named = [Named::new("by_id", "execution(* find(..)) && args(id)", &["id"])];
/// assert!(check("by_id(key) && bean(orders)", &["key"], &named).is_ok());
///
/// let error = check("by_id(_)", &["key"], &named).unwrap_err();
/// assert_eq!(error.unbound_parameter(), Some("key"));
/// ```
///
/// # Errors
/// The first fault found.
pub fn check(text: &str, parameters: &[&str], named: &[Named<'_>]) -> Result<(), Error> {
    Expansion::lenient(&OneAspect(named)).check(text, parameters)
}

/// Like [`check`], with every reference looked up in `library`. A fault in a named pointcut that
/// the text reaches fails it too.
///
/// # Errors
/// The first fault found, shown in the text that has it.
pub fn check_in(text: &str, parameters: &[&str], library: &dyn Library) -> Result<(), Error> {
    Expansion::strict(library).check(text, parameters)
}

/// The named pointcuts of any number of aspects, each under a number of the library's choice.
pub trait Library {
    /// The pointcut that `reference` means, or `None` to take it on trust. It stands in `text`,
    /// which is that of the pointcut numbered `from`, or else the one being checked.
    ///
    /// # Errors
    /// If the reference means none, or more than one.
    fn resolve(
        &self,
        from: Option<usize>,
        text: &str,
        reference: &Reference,
    ) -> Result<Option<usize>, Error>;

    /// The pointcut under a number that [`resolve`](Self::resolve) gave.
    fn get(&self, number: usize) -> Named<'_>;
}

struct OneAspect<'a>(&'a [Named<'a>]);

impl Library for OneAspect<'_> {
    fn resolve(
        &self,
        _: Option<usize>,
        text: &str,
        reference: &Reference,
    ) -> Result<Option<usize>, Error> {
        reference.aspect.is_empty().then(|| Named::find(self.0, text, reference)).transpose()
    }

    fn get(&self, number: usize) -> Named<'_> {
        self.0[number]
    }
}
