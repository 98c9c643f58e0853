//! Where the spans and the metrics of the aspects go: to standard error.

use std::io::Write;
use std::time::Duration;

use anyhow::anyhow;
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

pub struct Telemetry(PrometheusHandle);

pub fn start() -> anyhow::Result<Telemetry> {
    let filter = std::env::var("RUST_LOG").unwrap_or_else(|_| "info".to_owned());
    let filter: Targets = filter.parse().map_err(|error| anyhow!("RUST_LOG is wrong: {error}"))?;
    let lines = tracing_subscriber::fmt::layer().with_writer(std::io::stderr);
    let lines = lines.with_target(false).log_internal_errors(false);
    tracing_subscriber::registry().with(lines).with(filter).try_init()?;

    let metrics = PrometheusBuilder::new().install_recorder()?;
    let upkept = metrics.clone();
    // Without upkeep the recorder would keep every sample.
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(Duration::from_secs(5)).await;
            upkept.run_upkeep();
        }
    });
    Ok(Telemetry(metrics))
}

impl Telemetry {
    pub fn log_metrics(&self) {
        let _ = write!(std::io::stderr(), "{}", self.0.render());
    }
}
