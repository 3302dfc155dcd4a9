"""The spectral embedding of a graph, beside scikit-learn's own: python embedding.py"""

import numpy as np
import rapnet
from scipy.sparse.csgraph import laplacian
from sklearn.datasets import make_swiss_roll
from sklearn.manifold import spectral_embedding
from sklearn.neighbors import kneighbors_graph

points, _ = make_swiss_roll(5000, random_state=0)
neighbours = kneighbors_graph(points, 10)
graph = neighbours.maximum(neighbours.T)

L = laplacian(graph)
values, vectors = rapnet.eigs(L, 2, normalised=True, skip_zero_modes=True)
ours = vectors / np.sqrt(L.diagonal())[:, np.newaxis]

theirs = spectral_embedding(graph, n_components=2, random_state=0)
for axis in range(2):
    correlation = abs(np.corrcoef(ours[:, axis], theirs[:, axis])[0, 1])
    print(f"axis {axis}: eigenvalue {values[axis]:.3e}, correlation {correlation:.6f}")
