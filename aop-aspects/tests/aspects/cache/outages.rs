//! A Redis that fails, hangs or comes back. A relay on loopback stands in the way to the server.

use std::time::Duration;

use aop_aspects::CacheAspect;
use redis::{ConnectionAddr, IntoConnectionInfo};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;

use super::ledger::*;
use crate::support::*;

#[derive(Clone, Copy)]
enum Line {
    Open,
    Cut,
    Silent,
}

struct Relay {
    url: String,
    /// Any change closes the connections that there are.
    line: watch::Sender<Line>,
}

impl Relay {
    async fn start(line: Line) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("redis://{}", listener.local_addr().unwrap());
        let (line, watching) = watch::channel(line);
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(Self::serve(client, watching.clone()));
            }
        });
        Self { url, line }
    }

    async fn serve(mut client: TcpStream, mut watching: watch::Receiver<Line>) {
        let line = *watching.borrow_and_update();
        let serving = async {
            match line {
                Line::Cut => {}
                Line::Silent => std::future::pending().await,
                Line::Open => {
                    let info = redis_url().into_connection_info().unwrap();
                    let ConnectionAddr::Tcp(host, port) = info.addr() else { panic!("not TCP") };
                    let mut server = TcpStream::connect((&**host, *port)).await.unwrap();
                    let _ = tokio::io::copy_bidirectional(&mut client, &mut server).await;
                }
            }
        };
        tokio::select! {
            biased;
            _ = watching.changed() => {}
            () = serving => {}
        }
    }

    fn ledger(&self, table: &Table, prefix: &str, timeout: Duration) -> Node {
        Node::new(table, CacheAspect::redis(open_redis(&self.url, prefix).timeout(timeout)))
    }
}

#[tokio::test]
async fn a_server_that_drops_connections_means_a_miss_and_a_warning() {
    let (log, table, relay) = (Log::start(), Table::default(), Relay::start(Line::Cut).await);
    let ledger = relay.ledger(&table, "unused", AMPLE);
    assert_eq!(ledger.read(1).await, 0);
    ledger.pay_in(5).await.unwrap();
    assert_eq!(
        [ledger.read(1).await, ledger.set(1, 6).await.unwrap(), ledger.read(1).await],
        [5, 6, 6]
    );
    assert_says(&log.text(), "WARN Redis failed, so a read is a miss");
    assert_says(&log.text(), "WARN Redis failed, so an eviction waits");
}

#[tokio::test(start_paused = true)]
async fn a_server_that_hangs_costs_one_timeout_and_is_then_left_alone() {
    let (log, table, relay) = (Log::start(), Table::default(), Relay::start(Line::Silent).await);
    let (ledger, started) = (relay.ledger(&table, "unused", AMPLE), tokio::time::Instant::now());
    assert_eq!([ledger.read(1).await, ledger.read(1).await], [0, 0]);
    assert_eq!((started.elapsed(), table.loads()), (AMPLE, 2));
    assert_says(&log.text(), "a read is a miss error=no answer in 60s");
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn a_closed_connection_is_made_anew_with_no_miss() {
    let (table, relay) = (Table::default(), Relay::start(Line::Open).await);
    let ledger = relay.ledger(&table, &unique_prefix(), AMPLE);
    ledger.read(1).await;
    relay.line.send_replace(Line::Open);
    ledger.read(1).await;
    assert_eq!(table.loads(), 1);
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn an_eviction_during_an_outage_reaches_other_processes_when_it_ends() {
    for outage in [Line::Cut, Line::Silent] {
        let (table, prefix) = (Table::default(), unique_prefix());
        let relay = Relay::start(outage).await;
        let near = relay.ledger(&table, &prefix, Duration::from_millis(200));
        let far = Node::new(&table, CacheAspect::redis(open_redis(&redis_url(), &prefix)));
        assert_eq!(far.read(1).await, 0);
        near.pay_in(5).await.unwrap();
        assert_eq!([near.read(1).await, far.read(1).await], [5, 0]);

        relay.line.send_replace(Line::Open);
        far.comes_to_read(5).await;
        eventually(async || {
            let loads = table.loads();
            near.read(1).await == 5 && table.loads() == loads
        })
        .await;
    }
}

#[tokio::test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
async fn an_eviction_outlives_a_caller_that_stops_waiting_for_it() {
    let (_, near, far) = Backend::redis().ledgers();
    far.read(1).await;
    assert!(futures_util::FutureExt::now_or_never(near.pay_in(5)).is_none());
    far.comes_to_read(5).await;
}
