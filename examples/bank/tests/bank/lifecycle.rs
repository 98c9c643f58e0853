//! Starting, refusing to start, and stopping.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use crate::process::{Bank, eventually};
use crate::site::Site;

#[track_caller]
fn refusal(site: &Site, flag: &str) -> String {
    let mut bank = Bank::spawn(site, &[flag]);
    assert_eq!(bank.wait().code(), Some(1), "{flag}: {}", bank.log());
    bank.log()
}

#[test]
fn it_stops_cleanly_on_a_signal_and_keeps_its_accounts() {
    let site = Site::sqlite();
    let mut tokens = Vec::new();
    for (signal, id) in [("INT", 1), ("TERM", 2)] {
        let (mut bank, client) = Bank::start(&site);
        assert_eq!([client.open(7), client.balance(1)], [id, 7]);
        assert!(bank.stop(signal).success());
        assert!(site.folder.path().join("bank.db").exists());
        tokens.extend(client.authorization);
    }
    assert_ne!(tokens[0], tokens[1]);
}

#[test]
fn its_log_has_the_calls_and_the_metrics_but_no_owner_or_token() {
    let site = Site::sqlite();
    let (mut bank, client) = Bank::start(&site);
    client.open(7);
    bank.stop("TERM");
    let log = bank.log();
    assert!(log.contains("(owner: <sensitive>, balance: 7)"), "{log}");
    assert!(log.contains(r#"bank_calls_total{bean="teller",method="open"} 1"#), "{log}");
    let authorization = client.authorization.unwrap();
    assert!(!log.contains("Ada") && !log.contains(&authorization["Bearer ".len()..]), "{log}");
}

#[test]
fn a_request_under_way_is_finished_and_a_stalled_one_does_not_block_shutdown() {
    let site = Site::sqlite();
    let (mut bank, client) = Bank::start(&site);
    let body = r#"{"owner": "Ada", "balance": 7}"#;
    let [mut slow, _stalled] = [(); 2].map(|()| {
        let mut stream = TcpStream::connect(client.address()).unwrap();
        let (authorization, length) = (client.authorization.as_ref().unwrap(), body.len());
        let headers = format!("authorization: {authorization}\r\ncontent-length: {length}");
        write!(stream, "POST /accounts HTTP/1.1\r\n{headers}\r\nexpect: 100-continue\r\n\r\n")
            .unwrap();
        stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
        stream
    });
    bank.signal("TERM");
    eventually(|| bank.log().contains("shutting down").then_some(()));

    slow.write_all(body.as_bytes()).unwrap();
    assert!(std::io::read_to_string(slow).unwrap().starts_with("HTTP/1.1 201"));
    assert!(bank.wait().success());
}

#[test]
fn a_bad_flag_is_a_clear_error() {
    let site = Site::sqlite();
    for (flag, words) in [
        ("--server.prot=1", "unknown argument `--server.prot`"),
        ("serve", "unknown argument `serve`"),
        ("--server.port", "needs a value"),
        ("--server.port=abc", "server.port"),
        ("--server.port=65536", "server.port"),
        ("--bank.teller-token=two words", "visible ASCII"),
        ("--explain=yaml", "not `yaml`"),
        ("--database.url=", "must be sqlite://FILE or postgres://"),
        ("--database.url=bank.db", "must be sqlite://FILE or postgres://"),
        ("--database.url=sqlite://", "must be sqlite://FILE or postgres://"),
        ("--database.url=sqlite://no/folder.db", "cannot open the database sqlite://no/folder.db"),
        ("--redis.url=nonsense", "redis.url"),
    ] {
        let error = refusal(&site, flag);
        assert!(error.starts_with("error: ") && error.contains(words), "{flag}: {error}");
    }
}

#[test]
fn an_empty_token_counts_as_none_and_opens_nothing() {
    let site = Site::sqlite();
    let bank = Bank::spawn(&site, &["--bank.teller-token=", "--database.url=sqlite::memory:"]);
    let mut client = bank.client();
    assert_eq!(client.balance(client.open(7)), 7);
    client.authorization = Some("Bearer ".to_owned());
    assert_eq!(client.send("GET /accounts/1", "").0, 401);
}

#[test]
fn a_busy_port_is_a_clear_error() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let error = refusal(&Site::sqlite(), &format!("--server.port={port}"));
    assert!(error.contains(&format!("cannot listen on port {port}")), "{error}");
}

#[test]
fn an_unreachable_database_is_a_clear_error_without_its_password() {
    // The near end of a connection holds a port on which nothing listens.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let held = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let address = held.local_addr().unwrap();
    let error =
        refusal(&Site::sqlite(), &format!("--database.url=postgres://me:sesame@{address}/bank"));
    assert!(
        error.contains(&format!("cannot open the database postgres://{address}/bank")),
        "{error}"
    );
    assert!(error.contains("refused") && !error.contains("sesame"), "{error}");
}

fn processes_that_start_at_once_all_come_up_and_a_newer_schema_is_refused(site: &Site) {
    let banks = [(); 4].map(|()| Bank::spawn(site, &[]));
    assert_eq!(banks.each_ref().map(|bank| bank.client().open(0)), [1, 2, 3, 4]);

    site.execute("UPDATE bank SET schema_version = 2");
    let error = refusal(site, "--server.port=0");
    assert!(error.contains("has version 2, and this release knows none after 1"), "{error}");
}

#[test]
fn the_schema_is_made_once_and_a_newer_one_is_refused_on_sqlite() {
    processes_that_start_at_once_all_come_up_and_a_newer_schema_is_refused(&Site::sqlite());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn the_schema_is_made_once_and_a_newer_one_is_refused_on_postgres() {
    processes_that_start_at_once_all_come_up_and_a_newer_schema_is_refused(&Site::postgres());
}

#[test]
#[ignore = "needs AOP_TEST_REDIS_URL"]
fn two_banks_in_one_redis_keep_their_entries_apart() {
    let sites = [(); 2].map(|()| Site::sqlite().with_redis());
    let [(_one, one), (_other, other)] = sites.each_ref().map(Bank::start);
    assert_eq!([one.open(10), other.open(20)], [1, 1]);
    assert_eq!([one.balance(1), other.balance(1)], [10, 20]);
}
