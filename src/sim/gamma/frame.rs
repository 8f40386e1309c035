//! A captured frame, for printing.

use std::{format, string::String, vec::Vec};

use super::chain::WORD_BITS;
use crate::sim::replay::counted;

/// The words of the open frame, as they were sent.
pub(super) struct Frame {
    /// Whether the capture has the fall of ENA.
    pub(super) whole: bool,
    pub(super) clocks: u64,
    /// The first words, up to `word_limit`.
    words: Vec<Option<u16>>,
    word_limit: usize,
}

impl Frame {
    pub(super) fn new(chips: usize) -> Self {
        Self {
            whole: false,
            clocks: 0,
            words: Vec::new(),
            // A link check sends twice the chain's length, and a little more.
            word_limit: 2 * chips + 8,
        }
    }

    pub(super) fn open(&mut self) {
        (self.whole, self.clocks) = (true, 0);
        self.words.clear();
    }

    pub(super) fn push(&mut self, bit: Option<bool>) {
        let index = self.clocks / WORD_BITS as u64;
        self.clocks += 1;
        if index < self.word_limit as u64 {
            self.words.resize(index as usize + 1, Some(0));
            let word = &mut self.words[index as usize];
            *word = word
                .zip(bit)
                .map(|(word, bit)| (word << 1) | u16::from(bit));
        }
    }

    /// Whether it is short enough to be a link check.
    pub(super) fn could_check_link(&self) -> bool {
        self.clocks <= (self.word_limit * WORD_BITS) as u64
    }

    /// `unseen_start` says when the frame began, if it is not whole.
    pub(super) fn describe(&self, unseen_start: &str) -> String {
        if !self.whole {
            return format!(
                "the last {} of a frame that began {unseen_start}",
                counted(self.clocks, "clock")
            );
        }
        let (words, spare_bits) = (
            self.clocks / WORD_BITS as u64,
            self.clocks % WORD_BITS as u64,
        );
        let mut text = counted(words, "word");
        if spare_bits > 0 {
            text += &format!(" and {}", counted(spare_bits, "bit"));
        }
        for (index, word) in (0..words).zip(&self.words) {
            text += if index == 0 { ": " } else { " " };
            text += &word.map_or("????".into(), |word| format!("{word:04X}"));
        }
        if words > self.word_limit as u64 {
            text += " ...";
        }
        text
    }
}
