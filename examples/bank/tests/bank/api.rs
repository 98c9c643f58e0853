//! The routes, their statuses and their JSON.

use serde_json::json;

use crate::process::Bank;
use crate::site::Site;

fn accounts_open_and_money_moves(site: &Site) {
    let (_bank, client) = Bank::start(site);
    let zoe = json!({ "id": 1, "owner": "Zoë 'Z' \"O\"; --", "balance": 5_000_000_000_i64 });
    let opening = json!({ "owner": zoe["owner"], "balance": zoe["balance"] });
    assert_eq!(client.send("POST /accounts", &opening.to_string()), (201, zoe.clone()));
    assert_eq!(client.send("GET /accounts/1", ""), (200, zoe));
    assert_eq!(client.send("GET /accounts/2", "").0, 404);
    assert_eq!([client.open(0), client.balance(2)], [2, 0]);

    let transfer = json!({ "from": 1, "to": 2, "amount": 5_000_000_000_i64 });
    assert_eq!(client.send("POST /transfers", &transfer.to_string()), (200, transfer));
    assert_eq!(client.transfer(2, 1, 30), 200);
    assert_eq!([client.balance(1), client.balance(2)], [30, 4_999_999_970]);
}

#[test]
fn accounts_open_and_money_moves_on_sqlite() {
    accounts_open_and_money_moves(&Site::sqlite());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn accounts_open_and_money_moves_on_postgres() {
    accounts_open_and_money_moves(&Site::postgres());
}

fn bad_requests_are_explained_and_change_nothing(site: &Site) {
    let (_bank, client) = Bank::start(site);
    assert_eq!([client.open(100), client.open(i64::MAX)], [1, 2]);
    let refused = |route: &str, body: &str, status, words: &str| {
        let (found, answer) = client.send(route, body);
        let says_so = answer["error"].as_str().is_some_and(|error| error.contains(words));
        assert!(found == status && says_so, "{route} {body}: {found} {answer}");
    };
    let long_owner = json!({ "owner": "a".repeat(201), "balance": 1 }).to_string();
    for (body, status, words) in [
        ("", 400, "JSON object"),
        (r#"["Ada", 1]"#, 400, "JSON object"),
        (r#"{"owner": "Ada""#, 400, "JSON"),
        (r#"{"owner": "Ada", "balance": 1} x"#, 400, "trailing characters"),
        (r#"{"owner": "Ada"}"#, 422, "missing field `balance`"),
        (r#"{"owner": "Ada", "balance": -1}"#, 422, "must not be negative"),
        (r#"{"owner": "", "balance": 1}"#, 422, "must not be empty"),
        (r#"{"owner": "  ", "balance": 1}"#, 422, "must not be empty"),
        (r#"{"owner": "A\u0000", "balance": 1}"#, 422, "control characters"),
        (&long_owner, 422, "at most 200"),
    ] {
        refused("POST /accounts", body, status, words);
    }
    for (from, to, amount, status, words) in [
        (1, 2, "0", 422, "greater than zero"),
        (2, 1, "-5", 422, "greater than zero"),
        (2, 1, "-9223372036854775808", 422, "greater than zero"),
        (2, 1, "9223372036854775808", 422, "amount: must be a whole number"),
        (2, 1, "1.5", 422, "amount: must be a whole number"),
        (2, 1, r#""5""#, 422, "amount: must be a whole number"),
        (2, 1, r#"1, "amount": 2"#, 422, "duplicate field"),
        (1, 2, "1", 422, "account 2 would overflow"),
        (1, 2, "101", 409, "insufficient funds"),
        (1, 1, "1", 422, "two different accounts"),
        (1, 9, "1", 404, "no account 9"),
        (9, 1, "1", 404, "no account 9"),
    ] {
        let body = format!(r#"{{"from": {from}, "to": {to}, "amount": {amount}}}"#);
        refused("POST /transfers", &body, status, words);
    }
    refused("GET /accounts/abc", "", 400, "whole number");
    refused("GET /accounts/99999999999999999999", "", 400, "whole number");
    refused("GET /accounts/3", "", 404, "no account 3");
    refused("GET /transfers", "", 405, "method");
    refused("GET /vault", "", 404, "no such route");
    assert_eq!([client.balance(1), client.balance(2)], [100, i64::MAX]);
}

#[test]
fn bad_requests_are_explained_and_change_nothing_on_sqlite() {
    bad_requests_are_explained_and_change_nothing(&Site::sqlite());
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn bad_requests_are_explained_and_change_nothing_on_postgres() {
    bad_requests_are_explained_and_change_nothing(&Site::postgres());
}

#[test]
fn without_the_token_every_answer_but_health_is_401() {
    let site = Site::sqlite();
    let bank = Bank::spawn(&site, &["--bank.teller-token=sesame"]);
    let mut client = bank.client();
    assert_eq!(client.authorization, None, "a given token is not printed");
    client.authorization = Some("bearer sesame".to_owned());
    assert_eq!(client.balance(client.open(7)), 7);

    let wrong =
        ["Bearer", "Bearer sesam", "Bearer sesame2", "Bearer Sesame", "Basic sesame", "sesame"];
    for authorization in wrong.map(Some).into_iter().chain([None]) {
        client.authorization = authorization.map(str::to_owned);
        assert_eq!(client.send("GET /health", ""), (200, json!({ "status": "ok" })));
        for path in ["/accounts/1", "/accounts/9", "/accounts/abc", "/transfers", "/vault"] {
            assert_eq!(client.send(&format!("GET {path}"), "").0, 401, "{authorization:?} {path}");
        }
        for route in ["POST /accounts", "POST /transfers"] {
            assert_eq!(client.send(route, "not JSON").0, 401, "{authorization:?} {route}");
        }
    }
}

#[test]
fn a_read_is_cached_until_a_transfer_touches_the_account() {
    let site = Site::sqlite();
    let (_bank, client) = Bank::start(&site);
    let ids = [10, 10, 10].map(|balance| client.open(balance));
    assert_eq!(ids.map(|id| client.balance(id)), [10, 10, 10]);
    site.execute("UPDATE accounts SET balance = 50");
    assert_eq!(client.transfer(1, 2, 1), 200);
    assert_eq!(ids.map(|id| client.balance(id)), [49, 51, 10]);
}

#[test]
fn a_transfer_that_fails_halfway_leaves_no_trace() {
    let site = Site::sqlite();
    let (_bank, client) = Bank::start(&site);
    let [from, to] = [10, 0].map(|balance| client.open(balance));
    site.execute(
        "CREATE TRIGGER jam BEFORE UPDATE ON accounts WHEN new.balance > old.balance
         BEGIN SELECT RAISE(ABORT, 'jammed'); END",
    );
    assert_eq!(client.transfer(from, to, 4), 503);
    assert_eq!([client.balance(from), client.balance(to)], [10, 0]);
}

#[test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
fn a_transfer_that_meets_a_conflict_is_retried_in_a_new_transaction() {
    let site = Site::postgres();
    let (_bank, client) = Bank::start(&site);
    let [from, to] = [10, 0].map(|balance| client.open(balance));
    // A sequence outlives a rollback, so the first two deposits fail.
    site.execute(
        "CREATE SEQUENCE tries;
         CREATE FUNCTION clash() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
             IF nextval('tries') <= 2 THEN RAISE serialization_failure; END IF; RETURN new;
         END $$;
         CREATE TRIGGER clash BEFORE UPDATE ON accounts FOR EACH ROW
         WHEN (new.balance > old.balance) EXECUTE FUNCTION clash()",
    );
    assert_eq!(client.transfer(from, to, 4), 200);
    assert_eq!([client.balance(from), client.balance(to)], [6, 4]);
}
