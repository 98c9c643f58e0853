//! Collects the sources, and stacks them in order.

use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;

use super::cursor::Cursor;
use super::error::{Origin, PropertyError};
use super::layer::Layer;
use super::source::{self, Directory};
use super::{Environment, bind, profile};

const ACTIVE_PROFILES: &str = "profiles.active";

/// Says where an [`Environment`]'s properties come from. Nothing is read until
/// [`build`](Self::build), and the [order of the sources](super) does not depend on the order of
/// the calls.
#[derive(Clone, Default)]
#[must_use]
pub struct EnvironmentBuilder {
    properties: Vec<(String, String)>,
    defaults: Vec<(String, String)>,
    profiles: Vec<String>,
    args: Vec<String>,
    variables: Option<Vec<(OsString, OsString)>>,
    directory: Option<PathBuf>,
    files: Vec<NamedFile>,
}

#[derive(Clone, Debug)]
struct NamedFile {
    path: PathBuf,
    is_required: bool,
}

impl EnvironmentBuilder {
    /// Sets a property above every other source. The last call for a key wins.
    pub fn property(mut self, key: impl Into<String>, value: impl ToString) -> Self {
        self.properties.push((key.into(), value.to_string()));
        self
    }

    /// Sets a property below every other source. The last call for a key wins.
    pub fn default_property(mut self, key: impl Into<String>, value: impl ToString) -> Self {
        self.defaults.push((key.into(), value.to_string()));
        self
    }

    /// Activates a profile, after those that the property `profiles.active` lists. The files of a
    /// later profile win over those of an earlier one.
    pub fn profile(mut self, name: impl Into<String>) -> Self {
        self.profiles.push(name.into());
        self
    }

    /// Adds command-line arguments, usually `std::env::args()`.
    ///
    /// `--a.b=c` sets a property and a bare `--a.b` sets it to `true`. Other arguments, and all
    /// after `--`, are left alone.
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.args.extend(args.into_iter().map(Into::into));
        self
    }

    /// Uses these environment variables in place of the process's own. Further calls add to them.
    pub fn env_vars(
        mut self,
        variables: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let known = self.variables.get_or_insert_default();
        for (name, value) in variables {
            let name = OsString::from(name.into());
            known.retain(|(earlier, _)| *earlier != name);
            known.push((name, value.into().into()));
        }
        self
    }

    /// Looks for `application` and `application-{profile}` files in this directory, which must
    /// exist, and not in the current one.
    pub fn config_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.directory = Some(path.into());
        self
    }

    /// Adds a `.properties`, `.toml`, `.yaml` or `.yml` file, which must exist. It wins over the
    /// `application` files and over files added earlier. A relative path starts at the current
    /// directory.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(NamedFile { path: path.into(), is_required: true });
        self
    }

    /// As [`file`](Self::file), for one that need not exist. If it does, it must be valid.
    pub fn optional_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(NamedFile { path: path.into(), is_required: false });
        self
    }

    /// Reads every source.
    ///
    /// # Errors
    ///
    /// If a required file is missing; if a file cannot be read, is malformed, sets a key twice, is
    /// over 1 MiB or needs a cargo feature that is off; or if a profile name is not valid.
    pub fn build(self) -> Result<Environment, PropertyError> {
        let directory = Directory::open(self.directory)?;
        let variables = self.variables.unwrap_or_else(|| std::env::vars_os().collect());
        let mut layers = vec![
            source::pairs(Origin::Code, &self.properties)?,
            source::arguments(&self.args)?,
            source::variables(&variables)?,
        ];
        for file in self.files.iter().rev() {
            layers.extend(source::file(&file.path, file.is_required)?);
        }
        let profile_rank = layers.len();
        layers.extend(directory.files("application")?);
        layers.push(source::pairs(Origin::Default, &self.defaults)?);

        let mut pending = listed_profiles(&layers, &layers)?;
        for name in self.profiles {
            check_profile(&name, &Origin::Code)?;
            pending.retain(|listed| *listed != name);
            pending.push(name);
        }
        let is_fallback = pending.is_empty();
        if is_fallback {
            pending.push(profile::DEFAULT.to_owned());
        }
        pending.reverse();

        let mut profiles = Vec::new();
        while let Some(name) = pending.pop() {
            if profiles.contains(&name) {
                continue;
            }
            let files = directory.files(&format!("application-{name}"))?;
            let own_ranks = profile_rank..profile_rank + files.len();
            layers.splice(profile_rank..profile_rank, files);
            pending.extend(listed_profiles(&layers[own_ranks], &layers)?.into_iter().rev());
            profiles.push(name);
        }
        if is_fallback && profiles.len() > 1 {
            // The default profile's own file activated others.
            profiles.remove(0);
        }
        layers.retain(|layer| !layer.root.children.is_empty());
        Ok(Environment { layers: layers.into(), profiles: profiles.into() })
    }
}

/// The profiles that `listing` activates, with placeholders filled in from `all`.
fn listed_profiles(listing: &[Layer], all: &[Layer]) -> Result<Vec<String>, PropertyError> {
    let cursor = Cursor::at(listing, ACTIVE_PROFILES);
    let names: Vec<String> = bind::read(all, &cursor)?.unwrap_or_default();
    if let Some(origin) = cursor.strongest().and_then(|winner| winner.origin()) {
        names.iter().try_for_each(|name| check_profile(name, origin))?;
    }
    Ok(names)
}

fn check_profile(name: &str, origin: &Origin) -> Result<(), PropertyError> {
    if profile::is_name(name) {
        return Ok(());
    }
    Err(origin.error(format!(
        "{name:?} is not a profile name, which is made of letters, digits, `-`, `_` and `.`"
    )))
}

impl fmt::Debug for EnvironmentBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Properties, arguments and variables are left out: any of them may hold a secret.
        f.debug_struct("EnvironmentBuilder")
            .field("profiles", &self.profiles)
            .field("config_dir", &self.directory)
            .field("files", &self.files)
            .finish_non_exhaustive()
    }
}
