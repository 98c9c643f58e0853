use std::error::Error;
use std::fmt;

/// Everything that kept a [`ProxyFactory`](super::ProxyFactory) from building its proxy.
#[derive(Clone)]
pub struct WeaveError {
    pub(super) bean: String,
    pub(super) faults: Vec<String>,
}

impl WeaveError {
    /// The text of each fault.
    pub fn faults(&self) -> impl Iterator<Item = &str> {
        self.faults.iter().map(String::as_str)
    }
}

impl fmt::Display for WeaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot build a proxy of `{}`", self.bean)?;
        for (index, fault) in self.faults.iter().enumerate() {
            write!(f, "\n\n{}. {fault}", index + 1)?;
        }
        Ok(())
    }
}

// `main` and `unwrap` print with `Debug`, and the text is what the reader needs.
impl fmt::Debug for WeaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for WeaveError {}
