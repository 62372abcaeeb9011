export const LU = 'Lu, Sahoo, Zhao and Hoi, "Sparse Passive-Aggressive Learning for Bounded Online Kernel Methods"';
export const DJURIC = 'Djuric, "Big Data Algorithms for Visualization and Supervised Learning"';
