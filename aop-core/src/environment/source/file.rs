//! Finds files, reads them and picks their parser.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::encoding;
use crate::environment::error::{Origin, PropertyError};
use crate::environment::layer::Layer;
use crate::environment::limits;

/// Strongest first, for files that differ only in this.
const EXTENSIONS: [&str; 4] = ["properties", "toml", "yaml", "yml"];

type Parser = fn(&str, &mut Layer) -> Result<(), PropertyError>;

/// Where the `application` files are.
pub(in crate::environment) struct Directory(PathBuf);

impl Directory {
    /// `None` is the current directory.
    pub(in crate::environment) fn open(path: Option<PathBuf>) -> Result<Self, PropertyError> {
        let path = path.unwrap_or_default();
        if path.as_os_str().is_empty() {
            return Ok(Self(path));
        }
        let problem = match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => return Ok(Self(path)),
            Ok(_) => "this is a file, not a directory; add it with `file`".to_owned(),
            Err(error) => unreadable("directory", &path, &error),
        };
        Err(Origin::file(&path).error(problem))
    }

    /// The files called `stem` in every format, strongest first.
    pub(in crate::environment) fn files(&self, stem: &str) -> Result<Vec<Layer>, PropertyError> {
        let load = |extension| file(&self.0.join(format!("{stem}.{extension}")), false).transpose();
        EXTENSIONS.into_iter().filter_map(load).collect()
    }
}

pub(in crate::environment) fn file(
    path: &Path,
    is_required: bool,
) -> Result<Option<Layer>, PropertyError> {
    let origin = Origin::file(path);
    let bytes = match read(path) {
        Ok(bytes) => bytes,
        // A dangling link is a file that someone meant to be there.
        Err(error) if error.kind() == ErrorKind::NotFound && !is_required && !path.is_symlink() => {
            return Ok(None);
        }
        Err(error) => return Err(origin.error(unreadable("file", path, &error))),
    };
    if bytes.len() > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES / limits::MIB;
        return Err(origin.error(format!("the file is larger than the limit of {limit} MiB")));
    }
    let (parse, allows_latin1) = format(path).map_err(|problem| origin.error(problem))?;
    let text = encoding::decode(&bytes, allows_latin1, &origin)?;
    let mut layer = Layer::new(origin);
    parse(&text, &mut layer).map_err(|error| encoding::explain_odd_space(error, &text))?;
    Ok(Some(layer))
}

/// Reads one byte past the limit at most.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    // Checked first, because opening a pipe would block.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(kind: &str, path: &Path, error: &io::Error) -> String {
    if error.kind() != ErrorKind::NotFound {
        return format!("cannot read the configuration {kind}: {error}");
    }
    let missing = format!("the configuration {kind} does not exist");
    match std::env::current_dir() {
        _ if path.is_symlink() => format!("{missing} (the link to it is broken)"),
        Ok(current) if path.is_relative() => format!("{missing} in {}", current.display()),
        _ => missing,
    }
}

/// The parser for a file, and whether its format allows Latin-1.
fn format(path: &Path) -> Result<(Parser, bool), &'static str> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("properties") => Ok((super::properties::parse, true)),
        #[cfg(feature = "toml")]
        Some("toml") => Ok((super::toml::parse, false)),
        #[cfg(not(feature = "toml"))]
        Some("toml") => Err("reading TOML needs the `toml` feature of aop-core, which is off"),
        #[cfg(feature = "yaml")]
        Some("yaml" | "yml") => Ok((super::yaml::parse, false)),
        #[cfg(not(feature = "yaml"))]
        Some("yaml" | "yml") => {
            Err("reading YAML needs the `yaml` feature of aop-core, which is off")
        }
        _ => Err("unknown format; the name must end in .properties, .toml, .yaml or .yml"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_is_read_or_else_names_its_feature() {
        for (name, feature, is_on) in [
            ("a.toml", "`toml` feature", cfg!(feature = "toml")),
            ("a.yaml", "`yaml` feature", cfg!(feature = "yaml")),
            ("a.yml", "`yaml` feature", cfg!(feature = "yaml")),
        ] {
            let refusal = format(Path::new(name)).err();
            assert_eq!(refusal.map(|problem| problem.contains(feature)), (!is_on).then_some(true));
        }
    }
}
