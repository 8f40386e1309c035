//! The report: one line for each step, and a verdict.

use core::fmt::{Display, Write};

use crate::reply::{Cause, Outcome, say};

pub struct Report<'a> {
    out: &'a mut dyn Write,
    step: &'static str,
    passed: u32,
    failed: u32,
}

impl<'a> Report<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            step: "",
            passed: 0,
            failed: 0,
        }
    }

    /// Names the step that the next line, or the next error, belongs to.
    pub fn step(&mut self, name: &'static str) -> &mut Self {
        self.step = name;
        self
    }

    pub fn pass(&mut self, evidence: impl Display) {
        self.passed += 1;
        self.line("pass", evidence);
    }

    pub fn fail(&mut self, cause: &Cause) {
        self.failed += 1;
        self.line("FAIL", cause.text());
    }

    pub fn not_tested(&mut self, why: impl Display) {
        self.line("not tested", why);
    }

    /// Something that the datasheet leaves open, and so can neither pass nor fail.
    pub fn found(&mut self, fact: impl Display) {
        self.line("found", fact);
    }

    /// For a step that has the name of a `sim::Reading`: whether the chip follows it.
    pub fn interpretation(&mut self, holds: Option<bool>) {
        match holds {
            Some(true) => self.found("yes"),
            Some(false) => self.found("no"),
            None => self.not_tested("the measurements fit neither answer"),
        }
    }

    pub fn finish(mut self, outcome: Outcome) -> Outcome {
        if let Err(cause) = outcome {
            self.fail(&cause);
            self.step("later steps").not_tested("they rely on that one");
        }
        match (self.failed, self.passed) {
            (0, 0) => Err("nothing could be tested".into()),
            (0, _) => Ok(()),
            _ => Err("the test failed".into()),
        }
    }

    fn line(&mut self, verdict: &str, text: impl Display) {
        say!(self.out, "{verdict:<12}{}: {text}.", self.step);
    }
}
