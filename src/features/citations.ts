// The papers that several classes cite.
export const THESIS = 'Wacker, "Random Features for Dot Product Kernels and Beyond"';
export const HYBRID = 'Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization"';
export const TENSOR = 'Wesel and Batselier, "Large-Scale Learning with Fourier Features and Tensor Decompositions"';
export const HARFE = 'Saha, Schaeffer and Tran, "HARFE: Hard-Ridge Random Feature Expansion"';
