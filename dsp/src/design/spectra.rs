//! Many complex spectra in one real matrix, so that filtering and fitting are matrix products.

use nalgebra::DMatrix;
use realfft::num_complex::{Complex32, Complex64};

use crate::base::fast_math::exp_in_place;

/// A spectrum in each column: the real and the imaginary part at each frequency in turn.
#[derive(Clone, Debug)]
pub(crate) struct Spectra(pub(crate) DMatrix<f32>);

impl Spectra {
    /// From what each column has at each frequency.
    pub(crate) fn from_fn(
        frequencies: usize,
        columns: usize,
        value: impl Fn(usize, usize) -> Complex64,
    ) -> Self {
        let mut parts = Vec::with_capacity(2 * frequencies * columns);
        for column in 0..columns {
            let values = (0..frequencies).map(|frequency| value(frequency, column));
            parts.extend(values.flat_map(|value| [value.re as f32, value.im as f32]));
        }
        Self(DMatrix::from_vec(2 * frequencies, columns, parts))
    }

    pub(crate) fn at(&self, frequency: usize, column: usize) -> Complex32 {
        Complex32::new(self.0[(2 * frequency, column)], self.0[(2 * frequency + 1, column)])
    }

    /// The weighted sums of these spectra, one for each column of `weights`.
    pub(crate) fn of(&self, weights: &DMatrix<f32>) -> Self {
        Self(&self.0 * weights)
    }

    /// The exponential of every value.
    pub(crate) fn exp(mut self) -> Self {
        exp_in_place(bytemuck::cast_slice_mut(self.0.as_mut_slice()));
        self
    }

    /// The matrix that takes a spectrum to the weights whose sum comes nearest to it, with the
    /// squared error at each frequency counted by its `importance`.
    pub(crate) fn least_squares(&self, importance: &[f32]) -> DMatrix<f32> {
        /// Keeps similar columns from cancelling with weights too large for `f32`.
        const RIDGE: f64 = 1e-7;
        let basis = self.0.clone().cast::<f64>();
        let weighted = DMatrix::from_fn(basis.ncols(), basis.nrows(), |column, part| {
            basis[(part, column)] * f64::from(importance[part / 2])
        });
        let mut normal = &weighted * basis;
        normal.set_diagonal(&normal.diagonal().map(|power| power * (1.0 + RIDGE) + 1e-30));
        normal.cholesky().expect("the ridge makes it positive definite").solve(&weighted).cast()
    }
}
