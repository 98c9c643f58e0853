//! Listens on loopback until a signal comes.

use std::io;
use std::net::Ipv4Addr;
use std::time::Duration;

use anyhow::anyhow;
use aop_core::ApplicationContext;
use tokio::net::TcpListener;
use tokio::sync::oneshot;

use crate::http::{self, TellerToken};
use crate::say;
use crate::settings::Settings;

/// How long requests under way get to finish, so that a stalled client cannot keep the bank up.
const GRACE: Duration = Duration::from_secs(5);

pub async fn serve(context: &ApplicationContext) -> anyhow::Result<()> {
    let settings = context.get::<Settings>()?;
    let port = settings.port;
    let listener = (TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await)
        .map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
    let stop_signal = stop_signal()?;

    let token = match &settings.teller_token {
        Some(given) => given.clone(),
        None => crate::random_hex().inspect(|made| say(&format!("teller token: {made}")))?,
    };
    say(&format!("listening on http://{}", listener.local_addr()?));

    let (stop, stopped) = oneshot::channel::<()>();
    let server = axum::serve(listener, http::router(context.clone(), TellerToken::new(token)))
        .with_graceful_shutdown(async { stopped.await.unwrap_or_default() });
    let server = tokio::spawn(server.into_future());

    stop_signal.await;
    tracing::info!("shutting down");
    drop(stop);
    match tokio::time::timeout(GRACE, server).await {
        Ok(served) => served??,
        Err(_) => tracing::warn!("some requests did not finish in {GRACE:?}"),
    }
    Ok(())
}

/// Catches the signals from now on, and not only once the future is polled.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}
