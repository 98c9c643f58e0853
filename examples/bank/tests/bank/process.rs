//! A running bank.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use crate::client::Client;
use crate::site::Site;

/// Only so that a hang fails the test.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Bank {
    child: Child,
    lines: mpsc::Receiver<String>,
    log: NamedTempFile,
}

impl Bank {
    pub fn spawn(site: &Site, flags: &[&str]) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut command = site.command(flags);
        let mut child =
            command.stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        let output = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Self { child, lines, log }
    }

    pub fn start(site: &Site) -> (Self, Client) {
        let bank = Self::spawn(site, &[]);
        let client = bank.client();
        (bank, client)
    }

    /// Waits until it listens. The client has the token that it printed, if any.
    pub fn client(&self) -> Client {
        let mut authorization = None;
        loop {
            let line =
                self.lines.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("{}", self.log()));
            if let Some(token) = line.strip_prefix("teller token: ") {
                authorization = Some(format!("Bearer {token}"));
            } else if let Some(url) = line.strip_prefix("listening on ") {
                return Client::new(url, authorization);
            }
        }
    }

    pub fn signal(&self, signal: &str) {
        let kill = format!("kill -s {signal} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub fn stop(&mut self, signal: &str) -> ExitStatus {
        self.signal(signal);
        self.wait()
    }

    pub fn wait(&mut self) -> ExitStatus {
        eventually(|| self.child.try_wait().unwrap())
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }
}

impl Drop for Bank {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}
