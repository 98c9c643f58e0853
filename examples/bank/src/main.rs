//! A bank service. `business` holds the rules, `aspects` all that surrounds them.

mod aspects;
mod business;
mod command_line;
mod http;
mod server;
mod settings;
mod storage;
mod telemetry;

use std::io::Write;
use std::process::ExitCode;

use aop_core::context::ContextBuilder;
use aop_core::prelude::*;

use command_line::{Command, Format};

#[tokio::main]
async fn main() -> ExitCode {
    match run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn run() -> anyhow::Result<()> {
    let arguments = command_line::arguments()?;
    let command = Command::parse(&arguments)?;
    let builder = ApplicationContext::builder().scan(module_path!()).args(arguments);
    match command {
        Command::Help => say(command_line::USAGE),
        Command::Explain(format) => say(&explain(builder, format).await?),
        Command::Serve => {
            let telemetry = telemetry::start()?;
            let context = refresh(builder).await?;
            let served = server::serve(&context).await;
            context.close_async().await?;
            served?;
            telemetry.log_metrics();
        }
    }
    Ok(())
}

async fn explain(builder: ContextBuilder, format: Format) -> anyhow::Result<String> {
    // The weave is the same on every database, so explaining touches no file and no server.
    let offline = builder.property("database.url", "sqlite::memory:").property("redis.url", "");
    let context = refresh(offline).await?;
    let report = context.explain();
    context.close_async().await?;
    Ok(match format {
        Format::Text => report.to_string(),
        Format::Outline => report.outline(),
        Format::Json => report.to_json(),
        Format::Mermaid => report.to_mermaid(),
        Format::Graphviz => report.to_graphviz(),
    })
}

/// Whoever starts the bank needs the cause of a failure, not the bean in which it surfaced.
async fn refresh(builder: ContextBuilder) -> anyhow::Result<ApplicationContext> {
    builder.refresh_async().await.map_err(|error| {
        match error.faults().iter().find_map(|fault| fault.cause()) {
            Some(cause) => anyhow::anyhow!("{cause}"),
            None => error.into(),
        }
    })
}

/// Unlike `println!`, this does not panic when the reader has gone, as `| head` does.
fn say(text: &str) {
    let _ = writeln!(std::io::stdout(), "{}", text.trim_end());
}

/// 128 bits from the operating system.
fn random_hex() -> Result<String, getrandom::Error> {
    Ok(format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?))
}
