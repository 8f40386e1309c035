//! Boards under each reading of the datasheets.

use display_chips::sim::{Board, Reading, Rule};

/// A board for each combination of `readings`.
pub fn boards(readings: &[Reading]) -> impl Iterator<Item = Board> {
    (0..1_u8 << readings.len()).map(|choice| board(readings, choice))
}

/// A board that plays the readings whose bits are set in `choice`.
pub fn board(readings: &[Reading], choice: u8) -> Board {
    let chosen = readings
        .iter()
        .enumerate()
        .filter(|(bit, _)| choice >> bit & 1 == 1);
    Board::with_readings(&chosen.map(|(_, &reading)| reading).collect::<Vec<_>>())
}

#[track_caller]
pub fn assert_clean(board: &Board) {
    board.assert_no_violations();
}

/// Accepts the rules that a cancellation or a power cut cannot help breaking, and starts afresh.
#[track_caller]
pub fn forgive(board: &Board, rules: &[Rule]) {
    for violation in board.violations() {
        assert!(rules.contains(&violation.rule()), "{violation}");
    }
    board.clear_violations();
}

/// Runs `call`, and checks that it made no HAL call and took no time.
#[track_caller]
pub fn silently<T>(board: &Board, call: impl FnOnce() -> T) -> T {
    let before = (board.call_count(), board.now_ns());
    let result = call();
    assert_eq!((board.call_count(), board.now_ns()), before, "a pin moved");
    result
}
