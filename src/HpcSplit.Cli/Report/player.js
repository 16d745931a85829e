"use strict";
const player = document.getElementById("player");
if (player) {
  const moments = player.dataset.moments.split("\n");
  const [button, slider, output] = player.querySelector(".controls").children;
  const groups = player.querySelectorAll("[data-frame]");
  let timer = null;

  const show = () => {
    for (const group of groups) group.classList.toggle("shown", group.dataset.frame === slider.value);
    output.textContent = moments[slider.valueAsNumber];
    slider.setAttribute("aria-valuetext", output.textContent);
  };
  const advance = () => {
    slider.value = (slider.valueAsNumber + 1) % moments.length;
    show();
  };
  const play = (on) => {
    clearInterval(timer);
    timer = on ? setInterval(advance, Math.min(6000 / moments.length, 400)) : null;
    button.textContent = on ? "Pause" : "Play";
  };

  output.style.minWidth = `min(${Math.max(...moments.map((moment) => moment.length))}ch, 100%)`;
  button.addEventListener("click", () => play(timer === null));
  slider.addEventListener("input", () => {
    play(false);
    show();
  });
  show();
}
