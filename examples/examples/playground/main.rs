//! Tries pointcut expressions on the `shop` application.
//!
//! ```sh
//! cargo run --example playground
//! echo 'execution(* get_*(..))' | cargo run -q --example playground
//! ```
//!
//! Each line of input gets one line of output: the `bean.method` join points that it matches, or
//! `error: ...` with the full diagnostic on standard error. On a terminal there is also a prompt,
//! a list of the methods and a `why` command.

mod answer;
mod lines;
mod piped;
mod terminal;

use std::error::Error;
use std::io::{self, ErrorKind, IsTerminal};

fn main() -> Result<(), Box<dyn Error>> {
    let sites = shop::join_points()?;
    let (input, output, errors) = (io::stdin().lock(), io::stdout().lock(), io::stderr());
    let result = if input.is_terminal() && output.is_terminal() {
        terminal::run(&sites, input, output)
    } else {
        piped::run(&sites, input, output, errors)
    };
    match result {
        // The reader has seen enough, as `head` does.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => Ok(other?),
    }
}
