//! An ABX test: in each trial X is A or B by the toss of a coin, and the listener says which.

use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};

use crate::bridge::candidate::Candidate;

/// Fixed, because stopping at a lucky moment would make the probability a lie.
pub(crate) const TRIALS: usize = 16;
/// The usual bar for "not by chance". It takes 12 right answers.
const SIGNIFICANT: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Letter {
    A,
    B,
    X,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BlindTest {
    /// A and B.
    pub(crate) candidates: [Candidate; 2],
    /// Without one, the mix plays as it is set.
    pub(crate) playing: Option<Letter>,
    /// A bit for each trial, which is set where X is B.
    coins: u64,
    answers: Vec<Letter>,
}

impl BlindTest {
    pub(crate) fn new(candidates: [Candidate; 2]) -> Self {
        Self::with_coins(candidates, RandomState::new().hash_one(0))
    }

    pub(crate) fn with_coins(candidates: [Candidate; 2], coins: u64) -> Self {
        Self { candidates, playing: Some(Letter::A), coins, answers: Vec::new() }
    }

    pub(crate) fn answered(&self) -> usize {
        self.answers.len()
    }

    pub(crate) fn is_over(&self) -> bool {
        self.answered() == TRIALS
    }

    /// Says what X is. The next trial begins on A, so that two Xs are never heard side by side.
    pub(crate) fn answer(&mut self, letter: Letter) {
        if !self.is_over() {
            self.answers.push(letter);
            self.playing = Some(Letter::A);
        }
    }

    /// The index of the candidate that is to be heard.
    pub(super) fn side(&self) -> Option<u8> {
        self.playing.map(|letter| match letter {
            Letter::X => self.x(self.answered()) as u8,
            letter => letter as u8,
        })
    }

    fn x(&self, trial: usize) -> Letter {
        if self.coins >> trial & 1 == 0 { Letter::A } else { Letter::B }
    }

    /// The number of right answers. It stays hidden until the end.
    pub(crate) fn score(&self) -> Option<usize> {
        let is_right = |trial: &usize| self.answers[*trial] == self.x(*trial);
        self.is_over().then(|| (0..TRIALS).filter(is_right).count())
    }

    /// The score's probability and its meaning, in words.
    pub(crate) fn verdict(&self) -> Option<String> {
        let probability = chance_of(self.score()?);
        let percent = match 100.0 * probability {
            small if small < 0.1 => format!("{small:.4}"),
            percent => format!("{percent:.1}"),
        };
        let meaning = match probability < SIGNIFICANT {
            true => {
                "You very probably hear a difference, though that says nothing of which is better."
            }
            false => "This test does not show that you hear a difference, nor that there is none.",
        };
        Some(format!(
            "Guessing does at least as well {percent} % of the time (p = {probability:.6}). {meaning}"
        ))
    }

    /// A row for each trial, with the whole test's figures in the last columns.
    pub(crate) fn csv(&self) -> Option<String> {
        let (score, [a, b]) = (self.score()?, self.candidates.map(Candidate::name));
        let mut text = "trial,a,b,x,answer,right,score,trials,probability\r\n".to_owned();
        for (trial, &answer) in self.answers.iter().enumerate() {
            let (number, x) = (trial + 1, self.x(trial));
            let (right, p) = (u8::from(x == answer), chance_of(score));
            write!(text, "{number},{a},{b},{x:?},{answer:?},{right},{score},{TRIALS},{p}\r\n")
                .ok()?;
        }
        Some(text)
    }
}

/// The exact probability that guessing gives at least this score.
fn chance_of(score: usize) -> f64 {
    let ways = |right: usize| (0..right).fold(1, |ways, done| ways * (TRIALS - done) / (done + 1));
    (score..=TRIALS).map(ways).sum::<usize>() as f64 / f64::from(1 << TRIALS)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAIR: [Candidate; 2] = [Candidate::AsMixed, Candidate::Pan];

    fn always_a(mut test: BlindTest) -> BlindTest {
        while test.score().is_none() {
            test.answer(Letter::A);
        }
        test
    }

    #[test]
    fn the_probability_is_the_share_of_all_tosses_that_score_as_well() {
        let scores = (0..1 << TRIALS).map(|coins| always_a(BlindTest::with_coins(PAIR, coins)));
        let scores: Vec<_> = scores.filter_map(|test| test.score()).collect();
        for score in 0..=TRIALS {
            let as_good = scores.iter().filter(|&&other| other >= score).count();
            assert_eq!(chance_of(score), as_good as f64 / 65_536.0);
        }
    }

    #[test]
    fn every_trial_of_a_new_test_has_a_fair_coin() {
        let tests: Vec<_> = (0..10_000).map(|_| BlindTest::new(PAIR)).collect();
        for trial in 0..TRIALS {
            let count = tests.iter().filter(|test| test.x(trial) == Letter::B).count();
            // Ten standard deviations.
            assert!(count.abs_diff(5000) < 500, "{count}");
        }
    }

    #[test]
    fn twelve_right_answers_show_a_difference_and_eleven_do_not() {
        let [twelve, eleven] = [0xf, 0x1f].map(|it| always_a(BlindTest::with_coins(PAIR, it)));
        let verdict = twelve.verdict().unwrap();
        assert!(verdict.contains("3.8 %") && verdict.contains("very probably"), "{verdict}");
        assert!(eleven.verdict().unwrap().contains("does not show"));
        let csv = twelve.csv().unwrap();
        assert_eq!(csv.lines().count(), 17);
        assert_eq!(csv.lines().nth(4), Some("4,As mixed,Plain pan,B,A,0,12,16,0.0384063720703125"));
    }

    #[test]
    fn no_candidate_has_a_name_that_a_spreadsheet_would_misread() {
        for name in Candidate::all().map(Candidate::name) {
            assert!(name.chars().all(|it| it.is_ascii_alphanumeric() || it == ' '), "{name}");
        }
    }
}
