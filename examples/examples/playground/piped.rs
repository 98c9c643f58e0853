//! For scripts: exactly one line out for each line in.

use std::io::{self, BufRead, Write};

use aop_core::Pointcut;
use aop_core::meta::MethodSite;

use crate::answer;
use crate::lines::{self, NOT_UTF8, NotUtf8};

pub fn run(
    sites: &[MethodSite],
    input: impl BufRead,
    mut output: impl Write,
    mut errors: impl Write,
) -> io::Result<()> {
    for line in lines::of(input) {
        let (message, diagnostic) = match line?.map(|line| Pointcut::parse(&line)) {
            Ok(Ok(pointcut)) => {
                writeln!(output, "{}", answer::matched(&pointcut, sites))?;
                continue;
            }
            Ok(Err(error)) => (error.message().to_owned(), error.to_string()),
            Err(NotUtf8) => (NOT_UTF8.to_owned(), NOT_UTF8.to_owned()),
        };
        writeln!(output, "error: {message}")?;
        writeln!(errors, "error: {diagnostic}")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    /// Standard output and standard error.
    fn run(input: &[u8]) -> (String, String) {
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        super::run(&shop::join_points().unwrap(), input, &mut output, &mut errors).unwrap();
        (String::from_utf8(output).unwrap(), String::from_utf8(errors).unwrap())
    }

    #[test]
    fn matches_are_sorted_on_one_line_and_none_is_an_empty_line() {
        let (output, errors) = run(b"bean(sepa)\nbean(nobody)\nexecution(* ping())");
        assert_eq!(
            output,
            "sepa.charge sepa.get_fee sepa.refund\n\ncard_gateway.ping customer_service.ping\n"
        );
        assert_eq!(errors, "");
    }

    #[test]
    fn a_bad_expression_gets_one_line_and_its_diagnostic_goes_to_standard_error() {
        let (output, errors) = run(b"bean(a) & bean(b)\nexecution(* count())\n");
        let message = "error: a single `&` is not an operator; did you mean `&&`?";
        assert_eq!(output, format!("{message}\norder_service.count\n"));
        assert_eq!(errors, format!("{message}\n  bean(a) & bean(b)\n          ^\n"));
    }

    #[test]
    fn odd_input_still_gets_one_line_for_each() {
        let input =
            b"\xef\xbb\xbfexecution(* count())\r\n\r\nbean(\xff)\n  \nargs(\rbool\x0b)\nwhy\n";
        let (output, _) = run(input);
        let expected = [
            "order_service.count",
            "error: expected a pointcut, found an empty text",
            "error: the line is not valid UTF-8",
            "error: expected a pointcut, found an empty text",
            "",
            "error: expected `(` after `why`",
        ];
        assert_eq!(output.lines().collect::<Vec<_>>(), expected);
    }
}
