//! Checks the flags. The context reads their values, and would pass over one that is misspelt.

use anyhow::{anyhow, bail};

pub const USAGE: &str = "\
usage: bank [FLAG...]

  --server.port=PORT         the port on 127.0.0.1 (default 8080; 0 takes any free one)
  --database.url=URL         sqlite://FILE or postgres://... (default sqlite://bank.db)
  --redis.url=URL            keep the cache in this Redis (default: in this process)
  --bank.teller-token=TOKEN  the bearer token (default: a new one, which is printed)
  --explain[=FORMAT]         print the weave and exit: text, outline, json, mermaid or graphviz
  --help                     print this and exit";

const PROPERTIES: [&str; 4] =
    ["--server.port", "--database.url", "--redis.url", "--bank.teller-token"];

pub enum Command {
    Serve,
    Explain(Format),
    Help,
}

pub enum Format {
    Text,
    Outline,
    Json,
    Mermaid,
    Graphviz,
}

pub fn arguments() -> anyhow::Result<Vec<String>> {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.into_string());
    arguments.collect::<Result<_, _>>().map_err(|_| anyhow!("an argument is not valid UTF-8"))
}

impl Command {
    pub fn parse(arguments: &[String]) -> anyhow::Result<Self> {
        let mut command = Self::Serve;
        for argument in arguments {
            let (flag, value) =
                argument.split_once('=').map_or((&**argument, None), |(a, b)| (a, Some(b)));
            match (flag, value) {
                ("--help" | "-h", _) => return Ok(Self::Help),
                ("--explain", _) => {
                    command = Self::Explain(Format::parse(value.unwrap_or("text"))?)
                }
                _ if !PROPERTIES.contains(&flag) => bail!("unknown argument `{flag}`\n\n{USAGE}"),
                (_, None) => bail!("`{flag}` needs a value, as in `{flag}=VALUE`"),
                (_, Some(_)) => {}
            }
        }
        Ok(command)
    }
}

impl Format {
    fn parse(name: &str) -> anyhow::Result<Self> {
        Ok(match name {
            "text" => Self::Text,
            "outline" => Self::Outline,
            "json" => Self::Json,
            "mermaid" => Self::Mermaid,
            "graphviz" => Self::Graphviz,
            _ => bail!("`--explain` takes text, outline, json, mermaid or graphviz, not `{name}`"),
        })
    }
}
