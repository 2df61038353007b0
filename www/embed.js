// The script that an embedding page loads. It defines <cellspan-calculator>, and exports nothing.
import "./element.js";
