//! Many clients at once.

use std::io::Write;
use std::net::TcpStream;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use crate::client::Client;
use crate::process::{Bank, eventually};
use crate::site::Site;

const CLIENTS: usize = 16;

/// 400 transfers among five accounts, each followed by reads, spread over `banks`. Returns the
/// balances that the acknowledged ones add up to, having checked that every bank reports them.
fn crowd(banks: &[Client]) -> [i64; 5] {
    let ids = [(); 5].map(|()| banks[0].open(100));
    let expected = [(); 5].map(|()| AtomicI64::new(100));
    let acknowledged = AtomicI64::new(0);
    let visit = |seed: usize| {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        for _ in 0..400 / CLIENTS {
            let (from, amount) = (random.usize(..5), random.i64(1..=60));
            let to = (from + random.usize(1..5)) % 5;
            match banks[seed % banks.len()].transfer(ids[from], ids[to], amount) {
                200 => {
                    expected[from].fetch_sub(amount, SeqCst);
                    expected[to].fetch_add(amount, SeqCst);
                    acknowledged.fetch_add(1, SeqCst);
                }
                status => assert_eq!(status, 409),
            }
            for bank in banks {
                assert!((0..=500).contains(&bank.balance(ids[random.usize(..5)])));
            }
        }
    };
    thread::scope(|threads| (0..CLIENTS).for_each(|seed| drop(threads.spawn(move || visit(seed)))));

    assert!(acknowledged.into_inner() > 100);
    let expected = expected.map(AtomicI64::into_inner);
    for bank in banks {
        let balances = ids.map(|id| bank.balance(id));
        assert_eq!(balances.iter().sum::<i64>(), 500);
        assert_eq!(balances, expected);
    }
    expected
}

fn a_crowd_conserves_the_money(site: &Site) {
    let (mut bank, client) = Bank::start(site);
    let expected = crowd(&[client]);
    bank.stop("TERM");
    let (_bank, uncached) = Bank::start(site);
    assert_eq!([1, 2, 3, 4, 5].map(|id| uncached.balance(id)), expected);
}

#[test]
fn a_crowd_conserves_the_money_on_sqlite() {
    a_crowd_conserves_the_money(&Site::sqlite());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn a_crowd_conserves_the_money_on_postgres() {
    let site = Site::postgres();
    a_crowd_conserves_the_money(&site);
    // Retries would hide a wrong lock order from the clients.
    site.execute(
        "DO $$ BEGIN ASSERT (SELECT deadlocks = 0 FROM pg_stat_database
                             WHERE datname = current_database()), 'a deadlock'; END $$",
    );
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL and AOP_TEST_REDIS_URL"]
fn two_processes_on_one_postgres_and_one_redis_agree() {
    let site = Site::postgres().with_redis();
    let banks = [(); 2].map(|()| Bank::spawn(&site, &[]));
    let clients = banks.each_ref().map(Bank::client);
    crowd(&clients);

    let [one, other] = &clients;
    let [from, to] = [20, 0].map(|balance| one.open(balance));
    for moved in 1..=20 {
        assert_eq!(one.transfer(from, to, 1), 200);
        assert_eq!([other.balance(from), other.balance(to)], [20 - moved, moved]);
    }
    // Only the entry that the other process stored can still give the old balance.
    site.execute("UPDATE accounts SET balance = 999");
    assert_eq!(one.balance(to), 20);
}

/// Each client pays 1 at a time into an account of its own, which therefore counts its transfers.
fn a_kill_loses_no_acknowledged_transfer(site: &Site) {
    const MOST: i64 = 1000;
    let (mut bank, client) = Bank::start(site);
    let source = client.open(CLIENTS as i64 * MOST);
    let payees = [(); CLIENTS].map(|()| (client.open(0), AtomicI64::new(0)));
    thread::scope(|threads| {
        for (id, acknowledged) in &payees {
            threads.spawn(|| {
                for status in (0..MOST).map_while(|_| client.try_transfer(source, *id, 1).ok()) {
                    assert_eq!(status, 200);
                    acknowledged.fetch_add(1, SeqCst);
                }
            });
        }
        let total = || payees.iter().map(|(_, count)| count.load(SeqCst)).sum::<i64>();
        eventually(|| (total() >= 200).then_some(()));
        bank.stop("KILL");
    });

    let (_bank, client) = Bank::start(site);
    let mut total = client.balance(source);
    assert!(total > 0, "the kill came after the load");
    for (id, acknowledged) in payees {
        let (stored, acknowledged) = (client.balance(id), acknowledged.into_inner());
        // One more may have been committed and not yet answered.
        assert!((acknowledged..=acknowledged + 1).contains(&stored), "{stored} of {acknowledged}");
        total += stored;
    }
    assert_eq!(total, CLIENTS as i64 * MOST);
}

#[test]
fn a_kill_loses_no_acknowledged_transfer_on_sqlite() {
    a_kill_loses_no_acknowledged_transfer(&Site::sqlite());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn a_kill_loses_no_acknowledged_transfer_on_postgres() {
    a_kill_loses_no_acknowledged_transfer(&Site::postgres());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL and AOP_TEST_REDIS_URL"]
fn a_client_that_hangs_up_during_the_commit_leaves_no_stale_balance() {
    let site = Site::postgres().with_redis();
    let (bank, client) = Bank::start(&site);
    let [from, to] = [10, 0].map(|balance| client.open(balance));
    // Holds the commit, and says so in the bank's log, until the table `gate` has a row.
    site.execute(
        "CREATE TABLE gate ();
         CREATE FUNCTION linger() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
             RAISE WARNING 'committing';
             WHILE NOT EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.01); END LOOP;
             RETURN new;
         END $$;
         CREATE CONSTRAINT TRIGGER linger AFTER UPDATE ON accounts INITIALLY DEFERRED
         FOR EACH ROW EXECUTE FUNCTION linger()",
    );
    let mut stream = TcpStream::connect(client.address()).unwrap();
    let body = format!(r#"{{"from": {from}, "to": {to}, "amount": 4}}"#);
    let (authorization, length) = (client.authorization.as_ref().unwrap(), body.len());
    let headers = format!("authorization: {authorization}\r\ncontent-length: {length}");
    write!(stream, "POST /transfers HTTP/1.1\r\n{headers}\r\n\r\n{body}").unwrap();
    eventually(|| bank.log().contains("committing").then_some(()));
    drop(stream);
    eventually(|| bank.log().contains("cancelled").then_some(()));
    assert_eq!([client.balance(from), client.balance(to)], [10, 0]);

    site.execute("INSERT INTO gate DEFAULT VALUES");
    // Well inside the entries' time to live, so that only an eviction can explain it.
    let evicted = (0..1000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        [client.balance(from), client.balance(to)] == [6, 4]
    });
    assert!(evicted);
}
