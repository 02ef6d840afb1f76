// Leaflet, as the service serves it from its Python package.

export * from "../../../leaflet/leaflet-src.esm.js";
